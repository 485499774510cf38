import { TURN } from '../../core/angles'
import { fromPolar } from '../../core/phasors'
import { seededRandom } from '../../core/random'
import { type Scene, sceneChannels } from '../scene'
import { GAUSSIAN_PEAK } from '../waveforms/sequences'
import type { Clutter } from './clutter'
import { amplitudeOf, columnsOf, isIq, type Part, pickUpsOf } from './part'

/** A large grid strays about this far, and back, in a minute or so. */
const WANDER_HZ = 0.02
const WANDER_PERIOD_S = 60
/** Cables that run together pick up within about 3 dB of each other. */
const LEAST_PICK_UP = 0.7
/** These fill a sound card's band. Faster captures get those nearest the source, since each costs time. */
const MOST_HARMONICS = 256

/** How many odd harmonics stay under half the rate. */
export const harmonicsHeld = (mainsHz: number, sampleRateHz: number): number =>
  Math.floor((sampleRateHz / 2 / (mainsHz + WANDER_HZ) + 1) / 2)

/** The mains' odd harmonics, equally strong. They enter after the mixer, so in I/Q they lie on both sides of zero. */
export function hum(scene: Scene, { mainsHz, levelDb }: NonNullable<Clutter['hum']>, seed: number[]): Part {
  const { station, sampleRateHz } = scene
  const random = seededRandom(...seed)
  const held = harmonicsHeld(mainsHz, sampleRateHz)
  const count = Math.min(held, MOST_HARMONICS)
  const belowSource = Math.abs(station.receiver.carrierHz - station.receiver.localOscillatorHz) / (2 * mainsHz)
  const lowest = 1 + 2 * Math.max(0, Math.min(held - count, Math.round(belowSource - count / 2)))
  const wanderRad = TURN * random.uniform()
  const pickUps = pickUpsOf(scene, LEAST_PICK_UP, random)
  const iq = isIq(scene)
  // The same cosine on I and on Q makes two lines, each 1/√2 as high.
  const amplitude = amplitudeOf(levelDb) * (iq ? Math.SQRT2 : 1)
  const harmonics = fromPolar(
    count,
    () => amplitude,
    () => TURN * random.uniform(),
  )

  const combAt = (timeS: number): number => {
    const strayRad = WANDER_HZ * WANDER_PERIOD_S * Math.sin((TURN * timeS) / WANDER_PERIOD_S + wanderRad)
    const phaseRad = TURN * ((mainsHz * timeS) % 1) + strayRad
    // Horner's rule, in the turn from one odd harmonic to the next.
    const stepCos = Math.cos(2 * phaseRad)
    const stepSin = Math.sin(2 * phaseRad)
    let re = 0
    let im = 0
    for (let at = 2 * count - 2; at >= 0; at -= 2) {
      const nextRe = re * stepCos - im * stepSin + harmonics[at]
      im = re * stepSin + im * stepCos + harmonics[at + 1]
      re = nextRe
    }
    return re * Math.cos(lowest * phaseRad) - im * Math.sin(lowest * phaseRad)
  }

  return {
    // Many harmonics in random phases add up as noise does.
    peak: amplitude * Math.min(count, GAUSSIAN_PEAK * Math.sqrt(count / 2)),
    add(firstFrame, gain, out) {
      const channels = sceneChannels(scene)
      const columns = columnsOf(scene)
      for (let frame = firstFrame, at = 0; at < out.length; frame++, at += channels) {
        const value = gain * combAt(frame / sampleRateHz)
        for (let i = 0; i < columns.length; i++) {
          out[at + columns[i]] += pickUps[i] * value
          if (iq) out[at + columns[i] + 1] += pickUps[i] * value
        }
      }
    },
  }
}
