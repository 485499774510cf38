import { seededRandom } from '../../core/random'
import { toDirection } from '../../core/vector'
import { noiseSd, type Scene } from '../scene'
import { addBurst, arrivalsFrom, noisePeak, startsReaching } from './burst'
import type { Clutter } from './clutter'
import { amplitudeOf, type Part } from './part'

/** Several, so that no single null removes them. */
const STORMS = 4
/** Distant storms arrive low, by way of the ionosphere. */
const ELEVATIONS_DEG = [5, 30]
/** Long enough for a stroke and its echoes from the ionosphere. */
const LENGTH_S = 0.006
/** A slow receiver's filter draws a crash out to the first. The second limits the memory that one takes. */
const LENGTHS_FRAMES = [16, 2 ** 16]
/** The deviation of the crashes' heights: strokes differ in current and in range. */
const SPREAD_DB = 6
/** Heights stop at two deviations, or the rare giant would take most of the converter's range. */
const REACH_DB = 2 * SPREAD_DB

/** Rises to 1 in a fifth of the length, and dies away. */
const envelope = (fraction: number): number => 5 * fraction * (1.25 * (1 - fraction)) ** 4

const clamp = (value: number, [least, most]: number[]): number => Math.min(most, Math.max(least, value))

/** Static crashes at independent times, each from one of a few storms. */
export function crashes(scene: Scene, { perS, levelDb }: NonNullable<Clutter['crashes']>, seed: number[]): Part {
  const sky = seededRandom(...seed)
  const [lowDeg, highDeg] = ELEVATIONS_DEG
  const storms = Array.from({ length: STORMS }, () => {
    const angles = { azimuthDeg: 360 * sky.uniform(), elevationDeg: lowDeg + (highDeg - lowDeg) * sky.uniform() }
    return arrivalsFrom(scene, toDirection(angles))
  })
  const frames = clamp(LENGTH_S * scene.sampleRateHz, LENGTHS_FRAMES)
  const medianSd = noiseSd(scene) * amplitudeOf(levelDb)
  // Time is cut into slots that hold one crash on average. Each has its own generator, and so can be read alone.
  const slotFrames = scene.sampleRateHz / perS
  const overlapping = 1 + frames / slotFrames
  return {
    peak: noisePeak(medianSd * amplitudeOf(REACH_DB) * Math.sqrt(overlapping), storms.flat()),
    add(firstFrame, gain, out) {
      const [from, to] = startsReaching(scene, storms.flat(), frames, firstFrame, out)
      for (let slot = Math.floor(from / slotFrames); slot * slotFrames < to; slot++) {
        const { uniform, normal } = seededRandom(...seed, slot)
        const gap = (): number => -Math.log(1 - uniform())
        for (let within = gap(), i = 0; within < 1; within += gap(), i++) {
          const startFrame = (slot + within) * slotFrames
          const sd = gain * medianSd * amplitudeOf(clamp(SPREAD_DB * normal(), [-REACH_DB, REACH_DB]))
          const arrivals = storms[Math.floor(STORMS * uniform())]
          if (startFrame < from || startFrame >= to) continue
          addBurst(scene, { startFrame, frames, sd, envelope, arrivals, seed: [...seed, slot, i] }, firstFrame, out)
        }
      }
    },
  }
}
