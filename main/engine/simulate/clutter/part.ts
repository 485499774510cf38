import { feedsOf } from '../../array/station'
import type { Random } from '../../core/random'
import type { Scene } from '../scene'

/** One kind of clutter in a scene, on the scale where the source has an amplitude of 1. */
export interface Part {
  /** No sample exceeds this. */
  peak: number
  /** Adds to interleaved frames. What a frame gets depends only on its index, so that pieces join without a seam. */
  add(firstFrame: number, gain: number, out: Float32Array): void
}

export const amplitudeOf = (levelDb: number): number => 10 ** (levelDb / 20)

export const isIq = ({ station }: Scene): boolean => station.receiver.sampling === 'iq'

/** Where each feed's sample, or its I, lies in a frame. */
export const columnsOf = (scene: Scene): number[] =>
  feedsOf(scene.station).map(({ channel }) => (channel - 1) * (isIq(scene) ? 2 : 1))

/** How much each feed picks up: all on the first, and between `least` and all on the others. */
export const pickUpsOf = ({ station }: Scene, least: number, { uniform }: Random): number[] =>
  feedsOf(station).map((_, i) => (i === 0 ? 1 : least + (1 - least) * uniform()))
