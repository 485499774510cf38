// A Hermitian matrix is kept as its lower triangle by rows, as re, im.
import { briefly, doubles, kernels } from './kernels/wasm'
import type { Phasors } from './phasors'

export const triangleLength = (size: number): number => size * (size + 1)
export const entryAt = (row: number, column: number): number => row * (row + 1) + 2 * column

export interface Eigen {
  /** All of them, largest first. */
  values: number[]
  /** Of unit length, for as many as were asked for. */
  vectors: Phasors[]
}

function listAt(address: number, count: number): number[] {
  const all = doubles()
  const list: number[] = []
  for (let k = 0; k < count; k++) list.push(Math.max(0, all[address / 8 + k]))
  return list
}

/**
 * The eigenvalues of a covariance whose inputs are first scaled by their gains. `vectorOf` gives an eigenvector of some
 * length, but only until the next use of the kernels' scratch.
 */
export function lazyEigen(triangle: Float64Array, gains: ArrayLike<number>) {
  const size = gains.length
  const address = briefly(8 * (triangle.length + size * (size + 8)))
  const out = address + 8 * triangle.length
  const values = out + 16 * size
  const work = values + 8 * size
  doubles().set(triangle, address / 8)
  for (let i = 0; i < size; i++) doubles()[out / 8 + i] = gains[i]
  kernels.applyGains(address, size, out)
  kernels.eigenvalues(address, size, work, values)
  return {
    values: listAt(values, size),
    vectorOf(k: number, length: number): Phasors {
      kernels.eigenvector(address, size, work, k, out)
      const all = doubles()
      const vector = new Float64Array(2 * size)
      for (let i = 0; i < vector.length; i++) vector[i] = length * all[out / 8 + i]
      return vector
    },
  }
}

export function covarianceEigen(triangle: Float64Array, gains: ArrayLike<number>, count: number): Eigen {
  const { values, vectorOf } = lazyEigen(triangle, gains)
  return { values, vectors: values.slice(0, Math.max(0, count)).map((_, k) => vectorOf(k, 1)) }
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

/** Sums in single precision leave this share of a loud input's power unexplained. */
export const ROUNDING = 1e-6

/** The share of each input's power that the others cannot predict; 1 for a silent one. */
export function unpredictedShares(triangle: Float64Array, size: number): number[] {
  const address = briefly(8 * (triangle.length + 3 * size))
  const all = doubles()
  const out = address + 8 * triangle.length
  all.set(triangle, address / 8)
  for (let i = 0; i < size; i++) all[out / 8 + i] = triangle[entryAt(i, i)] && 1 / Math.sqrt(triangle[entryAt(i, i)])
  kernels.applyGains(address, size, out)
  for (let i = 0; i < size; i++) all[address / 8 + entryAt(i, i)] = 1 + ROUNDING
  kernels.inverseDiagonal(address, size, ROUNDING, out + 8 * size, out)
  const shares = listAt(out, size)
  for (let i = 0; i < size; i++) shares[i] = 1 / shares[i]
  return shares
}
