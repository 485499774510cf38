import { TURN } from '../../core/angles'
import { seededRandom } from '../../core/random'
import { type Scene, sceneChannels } from '../scene'
import { amplitudeOf, columnsOf, isIq, type Part, pickUpsOf } from './part'

/** Offsets are accidents of each input's parts, and differ by some 10 dB. */
const LEAST_SHARE = 0.3
/** The oscillator's leak changes as things move near the antennas: by this fraction RMS, and this fast. */
const WANDER = 0.1
const WANDER_HZ = 3
/** In a slow capture it wanders more slowly, to stay a spike. */
const WANDER_OF_RATE = 1e-3
/** Enough for the wander not to look periodic. */
const WANDER_WAVES = 4

/** Steady offsets in real samples. A source of amplitude 1 has a power of ½ there. */
function offsets(scene: Scene, amplitude: number, seed: number[]): Part {
  const shares = pickUpsOf(scene, LEAST_SHARE, seededRandom(...seed))
  const peak = amplitude * Math.SQRT1_2
  return {
    peak,
    add(_, gain, out) {
      const channels = sceneChannels(scene)
      columnsOf(scene).forEach((column, i) => {
        for (let at = column; at < out.length; at += channels) out[at] += gain * peak * shares[i]
      })
    },
  }
}

/** The spike at the centre of I/Q samples, with a phase and a wander of its own on each input. */
function spike(scene: Scene, amplitude: number, seed: number[]): Part {
  const random = seededRandom(...seed)
  const reachRad = TURN * Math.min(WANDER_HZ / scene.sampleRateHz, WANDER_OF_RATE)
  const wavesOfFeeds = pickUpsOf(scene, LEAST_SHARE, random).map((share) =>
    Array.from({ length: 1 + WANDER_WAVES }, (_, i) => ({
      height: amplitude * share * (i === 0 ? 1 : WANDER / Math.sqrt(WANDER_WAVES)),
      stepRad: i === 0 ? 0 : reachRad * (2 * random.uniform() - 1),
      phaseRad: TURN * random.uniform(),
    })),
  )
  return {
    peak: amplitude * (1 + WANDER * Math.sqrt(WANDER_WAVES)),
    add(firstFrame, gain, out) {
      const channels = sceneChannels(scene)
      columnsOf(scene).forEach((column, i) => {
        for (const { height, stepRad, phaseRad } of wavesOfFeeds[i]) {
          const stepCos = Math.cos(stepRad)
          const stepSin = Math.sin(stepRad)
          let re = gain * height * Math.cos(phaseRad + firstFrame * stepRad)
          let im = gain * height * Math.sin(phaseRad + firstFrame * stepRad)
          for (let at = column; at < out.length; at += channels) {
            out[at] += re
            out[at + 1] += im
            const nextRe = re * stepCos - im * stepSin
            im = re * stepSin + im * stepCos
            re = nextRe
          }
        }
      })
    },
  }
}

export const dc = (scene: Scene, levelDb: number, seed: number[]): Part =>
  (isIq(scene) ? spike : offsets)(scene, amplitudeOf(levelDb), seed)
