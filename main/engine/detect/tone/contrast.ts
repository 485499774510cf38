import { energyOf } from '../../core/complex-matrix'
import { inner, scaled } from '../../core/phasors'
import { mean } from '../../core/statistics'
import type { Noise } from '../../signal/noise'
import { durationOf } from '../../signal/samples'
import { transformAt } from './chirp'
import type { ToneDetection } from './find'

/** The nearest bins belong to the tone itself, whenever it fades or is keyed. */
const NEIGHBOUR_BINS = [2, 3, 4, 5, 6]

/**
 * A tone's power over that of the bins beside it, on their louder side and from its own direction. The highest bin of a
 * band or a pulse looks like a tone by its height, but not by this.
 */
export function contrastOf({ tone, samples }: ToneDetection, { weights }: Noise): number {
  const beam = scaled(tone.transform, (i) => weights[i])
  const powerAt = (bins: number): number => {
    const chirp = { ...tone, offsetHz: tone.offsetHz + bins / durationOf(samples) }
    return energyOf(Float64Array.from(inner(beam, transformAt(samples, chirp))))
  }
  const sides = [-1, 1].map((side) => mean(NEIGHBOUR_BINS.map((bins) => powerAt(side * bins))))
  return powerAt(0) / Math.max(...sides)
}
