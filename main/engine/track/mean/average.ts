import { range, sum } from 'd3-array'
import { toDegrees, toRadians, wrap } from '../../core/angles'
import { chiSquareLimit } from '../../core/kernels/shared'
import type { Measured, Reading } from './readings'

/** One angle of a reading. Lists of them are in time order. */
export type Value = Measured & Pick<Reading, 'timeS' | 'weight' | 'isBiased'>

/** How rows share their samples. */
export interface Overlap {
  windowS: number
  isSmoothed: boolean
}

export const weightedMean = (values: Value[], of: (value: Value) => number): number =>
  sum(values, (value) => value.weight * of(value)) / sum(values, ({ weight }) => weight)

/** The direction of the sum of unit vectors, from −180 to 180. */
export function vectorMeanDeg(values: Value[]): number {
  const [sin, cos] = [Math.sin, Math.cos].map((part) => weightedMean(values, ({ deg }) => part(toRadians(deg))))
  return toDegrees(Math.atan2(sin, cos))
}

/** The RMS of the rows' own error bars. */
export const typicalSdDeg = (values: Value[]): number => Math.sqrt(weightedMean(values, ({ sdDeg }) => sdDeg ** 2))

export function scatterDeg(values: Value[]): number {
  const meanDeg = vectorMeanDeg(values)
  return Math.sqrt(weightedMean(values, ({ deg }) => wrap(deg - meanDeg, 360) ** 2))
}

/** Few enough to be longer than slow errors last, and enough to have a scatter. */
export const BATCHES = 8

/** The standard error that the means of consecutive batches imply, whatever the correlation within each. */
export function batchErrorDeg(values: Value[], most: number): number {
  const count = Math.min(most, values.length)
  const [meanDeg, total] = [vectorMeanDeg(values), sum(values, ({ weight }) => weight)]
  const edge = (i: number): number => Math.round((i * values.length) / count)
  const pulls = range(count).map((i) =>
    sum(values.slice(edge(i), edge(i + 1)), ({ deg, weight }) => (weight / total) * wrap(deg - meanDeg, 360)),
  )
  return Math.sqrt((count / (count - 1)) * sum(pulls, (pull) => pull ** 2))
}

/** What the rows' own error bars leave in their mean. */
function statedErrorDeg(values: Value[], { windowS, isSmoothed }: Overlap): number {
  const total = sum(values, ({ weight }) => weight)
  const share = ({ weight, sdDeg }: Value): number => (weight * sdDeg) / total
  const ifAllShared = sum(values, share)
  // The smoother has already pooled the rows, over a span that may be the whole track.
  if (isSmoothed) return ifAllShared
  const windows = sum(values, ({ timeS }, i) => (i ? Math.min(1, (timeS - values[i - 1].timeS) / windowS) : 1))
  const independent = sum(values, (value) => (value.isBiased ? 0 : share(value) ** 2))
  const biased = sum(values, (value) => (value.isBiased ? share(value) : 0))
  return Math.min(ifAllShared, Math.sqrt((independent * values.length) / windows + biased ** 2))
}

/** Student's t at 95% over the normal's 1.96, for 1 to 7 degrees of freedom. */
const STUDENT = [6.48, 2.2, 1.62, 1.42, 1.31, 1.25, 1.21]
/** Errors that outlast a batch show only in longer ones. Two would have hardly any scatter to go by. */
const LONG_BATCHES = 3
/** One fixed source in twenty is taken to wander, which only widens its error bar. */
const WANDER_SIGMAS = 1.645
/** Error bars wrong by up to this factor are still taken for noise. Scatter beyond it has an unknown cause. */
const TRUSTED_SCATTER = 2

/** The SD of the mean, given the part of every row's error bar that is common to them all. */
export function meanSdDeg(values: Value[], overlap: Overlap, commonSdDeg: number): number {
  const typicalDeg = typicalSdDeg(values)
  const commonDeg = Math.min(commonSdDeg, typicalDeg)
  const ownDeg = Math.sqrt(typicalDeg ** 2 - commonDeg ** 2)
  const statedDeg = typicalDeg > 0 ? (statedErrorDeg(values, overlap) * ownDeg) / typicalDeg : 0
  const freedomOf = (batches: number): number => Math.min(batches, values.length) - 1
  const [seenDeg, freedom] = [batchErrorDeg(values, BATCHES), freedomOf(BATCHES)]
  const wanders = freedom * seenDeg ** 2 > chiSquareLimit(freedom, WANDER_SIGMAS) * statedDeg ** 2
  const randomDeg = wanders
    ? Math.max(...[BATCHES, LONG_BATCHES].map((count) => batchErrorDeg(values, count) * STUDENT[freedomOf(count) - 1]))
    : Math.max(statedDeg, seenDeg)
  const unexplainedDeg = Math.sqrt(Math.max(0, scatterDeg(values) ** 2 - (TRUSTED_SCATTER * typicalDeg) ** 2))
  return Math.hypot(randomDeg, commonDeg, unexplainedDeg)
}
