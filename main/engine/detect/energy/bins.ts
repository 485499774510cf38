import { entryAt, triangleLength } from '../../core/hermitian'
import { allocate, doublesAt, kernels, putDoubles, withScratch } from '../../core/kernels/wasm'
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

/** `moments` are the rows that `addCells` adds to: `power`, `momentsS`, `squares` and `mixedSquares`. */
export function emptyBins(
  { plan }: Search,
  size: number,
  memory = (count: number): Float64Array => new Float64Array(count),
) {
  const inputs = plan.channels.length
  const all = memory((5 + triangleLength(inputs)) * size)
  const rows = (from: number, to = from + 1): Float64Array => all.subarray(from * size, to * size)
  return {
    inputs,
    size,
    rateHz: plan.rateHz,
    moments: rows(0, 4),
    power: rows(0),
    momentsS: rows(1),
    squares: rows(2),
    mixedSquares: rows(3),
    cells: rows(4),
    matrices: all.subarray(5 * size),
  }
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

/** The unbroken runs of bins whose weight is above zero. */
export function runsOf(weights: Float64Array): Run[] {
  const runs: Run[] = []
  for (let bin = 0; bin < weights.length; bin++) {
    const from = bin
    while (bin < weights.length && weights[bin] > 0) bin++
    if (bin > from) runs.push({ from, to: bin })
  }
  return runs
}

/** Copies to scratch the values of a run of bins, so many for each. The address is that which bin 0 would have. */
export const putRun = (values: Float64Array, { from, to }: Run, each = 1): number =>
  putDoubles(values.subarray(each * from, each * to)) - 8 * each * from

export const putMatrices = ({ matrices, inputs }: Bins, run: Run): number =>
  putRun(matrices, run, triangleLength(inputs))

/** Σ weight·matrix over a run. */
export const sumBins = (bins: Bins, run: Run, weights: ArrayLike<number> = Array(run.to).fill(1)): Float64Array =>
  withScratch(() => {
    const out = allocate(8 * triangleLength(bins.inputs))
    kernels.sumBins(putMatrices(bins, run), bins.inputs, putDoubles(weights), run.from, run.to, out)
    return doublesAt(out, triangleLength(bins.inputs)).slice()
  })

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
