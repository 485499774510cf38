// A Hermitian matrix is kept as its lower triangle by rows, as re, im.
import { allocate, doublesAt, kernels, listAt, putDoubles, withScratch } from './kernels/wasm'
import type { Phasors } from './phasors'

export const triangleLength = (size: number): number => size * (size + 1)
export const entryAt = (row: number, column: number): number => row * (row + 1) + 2 * column

export interface Eigen {
  /** All of them, largest first. */
  values: number[]
  /** Of unit length, for as many as were asked for. */
  vectors: Phasors[]
}

/** Of a covariance whose inputs are first scaled by their gains. */
export function covarianceEigen(triangle: Float64Array, gains: ArrayLike<number>, count: number): Eigen {
  const size = gains.length
  return withScratch(() => {
    const address = putDoubles(triangle)
    const work = allocate(kernels.eigenWorkBytes(size))
    const out = allocate(16 * size)
    kernels.eigenvalues(address, size, putDoubles(gains), Number.EPSILON / 4, work, out)
    const values = listAt(out, size)
    const vectors = values.slice(0, Math.max(0, count)).map((_, k) => {
      kernels.eigenvector(address, size, work, k, out)
      return doublesAt(out, 2 * size).slice()
    })
    return { values, vectors }
  })
}

/** The same, of a matrix given as columns. */
export function hermitianEigen(columns: Phasors[], count: number): Eigen {
  const triangle = new Float64Array(triangleLength(columns.length))
  for (let i = 0, at = 0; i < columns.length; i++) {
    for (let j = 0; j <= i; j++) {
      triangle[at++] = columns[j][2 * i]
      triangle[at++] = columns[j][2 * i + 1]
    }
  }
  return covarianceEigen(triangle, Array<number>(columns.length).fill(1), count)
}

/** The share of each input's power that the others cannot predict; 1 for a silent one. */
export const unpredictedShares = (triangle: Float64Array, size: number): number[] =>
  withScratch(() => {
    const out = allocate(8 * size)
    kernels.unpredictedShares(putDoubles(triangle), size, allocate(16 * size), out)
    return listAt(out, size)
  })
