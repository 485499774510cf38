// A Hermitian matrix is kept as its lower triangle by rows, as re, im.
import { allocate, doubles, kernels, putDoubles, withScratch } from './kernels/wasm'
import type { Phasors } from './phasors'

export const triangleLength = (size: number): number => size * (size + 1)
export const entryAt = (row: number, column: number): number => row * (row + 1) + 2 * column

export interface Eigen {
  /** All of them, largest first. */
  values: number[]
  /** Of unit length, for as many as were asked for. */
  vectors: Phasors[]
}

function putScaled(triangle: Float64Array, gains: ArrayLike<number>): number {
  const address = putDoubles(triangle)
  kernels.applyGains(address, gains.length, putDoubles(gains))
  return address
}

function listAt(address: number, count: number, least: number): number[] {
  const all = doubles()
  const list: number[] = []
  for (let k = 0; k < count; k++) list.push(Math.max(least, all[address / 8 + k]))
  return list
}

/** Of a covariance whose inputs are first scaled by their gains. */
export function covarianceEigen(triangle: Float64Array, gains: ArrayLike<number>, wanted: number): Eigen {
  const size = gains.length
  const count = Math.min(wanted, size)
  return withScratch(() => {
    const values = allocate(8 * size)
    const first = allocate(16 * size * Math.max(0, count))
    kernels.eigen(putScaled(triangle, gains), size, Math.max(0, count), allocate(8 * size * (size + 5)), values, first)
    const vectors: Phasors[] = []
    for (let at = first / 8; vectors.length < count; at += 2 * size) vectors.push(doubles().slice(at, at + 2 * size))
    return { values: listAt(values, size, 0), vectors }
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

/** Sums in single precision leave this share of a loud input's power unexplained. */
export const ROUNDING = 1e-6

/** The share of each input's power that the others cannot predict; 1 for a silent one. */
export function unpredictedShares(triangle: Float64Array, size: number): number[] {
  const levelling: number[] = []
  for (let i = 0; i < size; i++) levelling.push(triangle[entryAt(i, i)] && 1 / Math.sqrt(triangle[entryAt(i, i)]))
  return withScratch(() => {
    const coherence = putScaled(triangle, levelling)
    const out = allocate(8 * size)
    for (let i = 0; i < size; i++) doubles()[coherence / 8 + entryAt(i, i)] = 1 + ROUNDING
    kernels.inverseDiagonal(coherence, size, ROUNDING, allocate(16 * size), out)
    return listAt(out, size, 0).map((entry) => 1 / entry)
  })
}
