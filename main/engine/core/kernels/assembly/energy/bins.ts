// The bins of a short-time spectrum. Each has a covariance, as a lower triangle of complex doubles.
import { addTo, scaled } from '../complex'
import { clear, Doubles } from '../scratch'

export function triangleBytes(inputs: i32): usize {
  return (inputs * (inputs + 1)) << 3
}

export function powerOf(triangle: usize, input: i32): f64 {
  return load<f64>(triangle + triangleBytes(input + 1) - 16)
}

/** Where a piece starts, of a run that is cut evenly into so many. */
export function edgeOf(from: i32, to: i32, piece: i32, pieces: i32): i32 {
  return from + (2 * (to - from) * piece + pieces) / (2 * pieces)
}

export function piecesOf(bins: i32, most: i32): i32 {
  return (bins + most - 1) / most
}

/** Writes Σ weight·matrix over a run of bins. A bin with no weight is not read. */
export function sumBins(matrices: usize, inputs: i32, weights: Doubles, from: i32, to: i32, out: usize): void {
  const bytes = triangleBytes(inputs)
  clear(out, bytes)
  for (let bin = from; bin < to; bin++) {
    const weight = weights[bin]
    if (weight === 0) continue
    const matrix = matrices + bytes * bin
    for (let at: usize = 0; at < bytes; at += 16) addTo(out + at, scaled(v128.load(matrix + at), weight))
  }
}
