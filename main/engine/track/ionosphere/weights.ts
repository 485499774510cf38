// How far to trust each residual. Fades make outliers, and two rays and the model's own faults make runs.
import { rollups } from 'd3-array'
import { mean, median, sum } from '../../core/statistics'
import type { Reading } from './readings'

/** The median of a normal deviate's size. */
const MEDIAN_SD = 0.6745
/** Cauchy's weight halves here, which keeps 95% of the efficiency on normal errors. */
const OUTLIER_SD = 2.385
/** Longer than the rays' beat, and short enough that a pass has some twenty. */
const BLOCK_S = 20

export interface Weighing {
  weights: number[]
  /** The RMS of the residuals' means over blocks of time: what is left when noise has averaged away. */
  slowRms: number
  /** Its square over what noise alone would leave. */
  excess: number
  blocks: number
}

/**
 * For one kind of residual. `floors` are errors that do not fall with strength, and `slowFloor` one that does not
 * average away within a block either.
 */
export function weigh(readings: Reading[], residuals: number[], floors: number[], slowFloor: number): Weighing {
  const noise = median(residuals.map((r, i) => Math.abs(r) * Math.sqrt(readings[i].strengthHz))) / MEDIAN_SD
  const own = residuals.map((r, i) => {
    const variance = noise ** 2 / readings[i].strengthHz + floors[i] ** 2
    return 1 / (variance + (r / OUTLIER_SD) ** 2)
  })
  const blockOf = (i: number): number => Math.floor(readings[i].timeS / BLOCK_S)
  const blocks = new Map(
    rollups(
      [...own.keys()],
      (members) => {
        const weight = sum(members.map((i) => own[i]))
        return { weight, residual: sum(members.map((i) => own[i] * residuals[i])) / weight, count: members.length }
      },
      blockOf,
    ),
  )
  const all = [...blocks.values()]
  // The share of each block's weight that is left, once its common error is allowed for.
  const kept = (weight: number): number => 1 / (1 + weight * slowFloor ** 2)
  const excess = mean(all.map(({ weight, residual }) => weight * kept(weight) * residual ** 2))
  return {
    weights: own.map((weight, i) => (weight * kept(blocks.get(blockOf(i))?.weight ?? 0)) / Math.max(1, excess)),
    slowRms: Math.sqrt(sum(all.map(({ count, residual }) => count * residual ** 2)) / readings.length),
    excess,
    blocks: all.length,
  }
}
