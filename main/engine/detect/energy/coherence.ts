import { allocateZeros, doublesAt, firstFree, kernels, putDoubles, withScratch } from '../../core/kernels/wasm'
import { type Bins, type Run, runsOf } from './bins'

export interface Coherence {
  /** How many frames really count in each bin; 0 for one that takes no part. */
  frames: Float64Array
  /** For each bin, the share of a snapshot along the signal that is signal (Wiener's weight); 0 where there is none. */
  weights: Float64Array
  /** For each bin, the power that the inputs share. */
  signal: Float64Array
  signals: Run[]
  /** How far the whole band together stands above chance. */
  sigmas: number
}

/** Finds the bins in which the inputs cohere: see the kernel. */
export function findCoherence(
  bins: Bins & { mixedSquares: Float64Array },
  { from, to }: Run,
  steering: number,
  leastPower: number,
): Coherence {
  const { inputs, size } = bins
  return withScratch(() => {
    const matrices = putDoubles(bins.matrices)
    const power = putDoubles(bins.power)
    const out = allocateZeros(4 * size)
    const row = 8 * size
    kernels.countFrames(
      matrices,
      inputs,
      size,
      putDoubles(bins.cells),
      power,
      putDoubles(bins.mixedSquares),
      leastPower,
      out,
    )
    const sigmas = kernels.findCoherence(
      matrices,
      inputs,
      power,
      out,
      from,
      to,
      steering,
      out + row,
      out + 2 * row,
      out + 3 * row,
      firstFree(),
    )
    const rows = doublesAt(out, 3 * size).slice()
    return {
      frames: rows.subarray(0, size),
      weights: rows.subarray(size, 2 * size),
      signal: rows.subarray(2 * size),
      signals: runsOf(doublesAt(out + 3 * row, size)),
      sigmas,
    }
  })
}
