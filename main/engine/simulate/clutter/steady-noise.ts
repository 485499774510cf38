import { noiseSd, type Scene } from '../scene'
import { type Arrival, addBurst, noisePeak, startsReaching } from './burst'
import { amplitudeOf, type Part } from './part'

/** Only the band's edges are blurred, by a few parts in this many, and a short capture wastes little of a burst. */
const BURST_FRAMES = 4096
const HOP_FRAMES = BURST_FRAMES / 2

/** The squares of two of these, half a burst apart, add up to 1, and so the power is steady. */
const envelope = (fraction: number): number => Math.sin(Math.PI * fraction)

/** One white noise that reaches every feed. */
export function steadyNoise(scene: Scene, arrivals: Arrival[], levelDb: number, seed: number[]): Part {
  const sd = noiseSd(scene) * amplitudeOf(levelDb)
  return {
    peak: noisePeak(sd, arrivals),
    add(firstFrame, gain, out) {
      const [from, to] = startsReaching(scene, arrivals, BURST_FRAMES, firstFrame, out)
      const shape = { frames: BURST_FRAMES, sd: gain * sd, envelope, arrivals }
      for (let hop = Math.ceil(from / HOP_FRAMES); hop * HOP_FRAMES < to; hop++) {
        addBurst(scene, { ...shape, startFrame: hop * HOP_FRAMES, seed: [...seed, hop] }, firstFrame, out)
      }
    },
  }
}
