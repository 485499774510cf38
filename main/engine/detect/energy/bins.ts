import { entryAt, triangleLength } from '../../core/hermitian'
import type { Band } from '../../signal/plan'
import type { Samples } from '../../signal/samples'
import { binToHz, hzToBin } from '../../signal/spectrum'
import type { Search } from '../../signal/window'

/** What the detectors of bands and pulses get: a window in consecutive pieces, each of which lasts until the next. */
export interface Pieces extends Search {
  length: number
  pieces(): Iterable<Samples>
  /** The most components that a part need keep. */
  rank: number
}

/** The covariance of the inputs in each bin of a short-time spectrum, summed over the frames that were chosen. */
export interface Bins {
  inputs: number
  size: number
  rateHz: number
  matrices: Float64Array
  /** How many cells went into each. */
  cells: Float64Array
  /** Their power, summed over the inputs; and that sum with each cell's time from the window's centre as its weight. */
  power: Float64Array
  momentsS: Float64Array
}

export function emptyBins({ plan }: Search, size: number): Bins {
  const inputs = plan.channels.length
  const [matrices, cells, power, momentsS] = [triangleLength(inputs), 1, 1, 1].map((n) => new Float64Array(n * size))
  return { inputs, size, rateHz: plan.rateHz, matrices, cells, power, momentsS }
}

/** Neighbouring bins, from `from` up to `to`. */
export interface Run {
  from: number
  to: number
}

export function runOf({ size, rateHz }: Pick<Bins, 'size' | 'rateHz'>, [lowHz, highHz]: Band): Run {
  const from = Math.min(size - 1, Math.max(0, Math.round(hzToBin(lowHz, size, rateHz))))
  return { from, to: Math.max(from + 1, Math.min(size, Math.round(hzToBin(highHz, size, rateHz)) + 1)) }
}

export const offsetHzOf = ({ size, rateHz }: Bins, bin: number): number => binToHz(bin, size, rateHz)

/** How many bins one steering vector serves. */
export const steeringBins = ({ steeringHz }: Search, { size, rateHz }: Bins): number =>
  Math.max(1, Math.min(size, Math.floor((steeringHz * size) / rateHz)))

/** A run cut evenly into pieces of at most `most` bins. */
export function splitRun({ from, to }: Run, most: number): Run[] {
  const count = Math.ceil((to - from) / most)
  const runs: Run[] = []
  for (let k = 1, start = from; k <= count; start = runs[k++ - 1].to)
    runs.push({ from: start, to: from + Math.round(((to - from) * k) / count) })
  return runs
}

/** The unbroken runs of bins whose weight is above zero, and at least `least`. */
export function runsOf(weights: Float64Array, least = 0): Run[] {
  const runs: Run[] = []
  for (let bin = 0; bin < weights.length; bin++) {
    const from = bin
    while (bin < weights.length && weights[bin] > 0 && !(weights[bin] < least)) bin++
    if (bin > from) runs.push({ from, to: bin })
  }
  return runs
}

/** Σ weight·matrix over a run. */
export function sumBins(
  { inputs, matrices }: Bins,
  { from, to }: Run,
  weights?: ArrayLike<number>,
  total: Float64Array = new Float64Array(triangleLength(inputs)),
): Float64Array {
  const { length } = total
  let isFirst = true
  for (let bin = from; bin < to; bin++) {
    const weight = weights ? weights[bin] : 1
    if (weight === 0) continue
    const at = bin * length
    if (isFirst) for (let k = 0; k < length; k++) total[k] = weight * matrices[at + k]
    else for (let k = 0; k < length; k++) total[k] += weight * matrices[at + k]
    isFirst = false
  }
  if (isFirst) total.fill(0)
  return total
}

let spare = new Float64Array(0)

/** The same, in memory that the next call takes over. */
export function briefSum(bins: Bins, run: Run, weights?: ArrayLike<number>): Float64Array {
  if (spare.length !== triangleLength(bins.inputs)) spare = new Float64Array(triangleLength(bins.inputs))
  return sumBins(bins, run, weights, spare)
}

export function diagonalOf(triangle: Float64Array, inputs: number): number[] {
  const powers: number[] = []
  for (let i = 0; i < inputs; i++) powers.push(triangle[entryAt(i, i)])
  return powers
}

/** The whole matrix as columns, with each input scaled by its gain. */
export function columnsOf(triangle: Float64Array, gains: ArrayLike<number>): Float64Array[] {
  return Array.from({ length: gains.length }, (_, j) => {
    const column = new Float64Array(2 * gains.length)
    for (let i = 0; i < gains.length; i++) {
      const at = i >= j ? entryAt(i, j) : entryAt(j, i)
      column[2 * i] = gains[i] * gains[j] * triangle[at]
      column[2 * i + 1] = gains[i] * gains[j] * Math.sign(i - j) * triangle[at + 1]
    }
    return column
  })
}
