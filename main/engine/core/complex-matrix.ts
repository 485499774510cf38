import { EigenvalueDecomposition, Matrix, SingularValueDecomposition, solve } from 'ml-matrix'
import { inner, type Phasors, roomFor, times } from './phasors'

// A complex matrix is a list of columns. The real library works on its image [re −im; im re].

export function energyOf(z: Phasors): number {
  let total = 0
  for (let i = 0; i < z.length; i++) total += z[i] * z[i]
  return total
}

export function totalEnergy(vectors: Phasors[]): number {
  let total = 0
  for (let k = 0; k < vectors.length; k++) total += energyOf(vectors[k])
  return total
}

function realImage(columns: Phasors[]): Matrix {
  const [rows, count] = [columns[0].length / 2, columns.length]
  const image = new Matrix(2 * rows, 2 * count)
  columns.forEach((column, j) => {
    for (let i = 0; i < rows; i++) {
      image.set(i, j, column[2 * i]).set(rows + i, count + j, column[2 * i])
      image.set(rows + i, j, column[2 * i + 1]).set(i, count + j, -column[2 * i + 1])
    }
  })
  return image
}

const fromImage = (column: number[]): Phasors =>
  Float64Array.from(column, (_, k) => column[(k >> 1) + (k % 2) * (column.length / 2)])

/** Σ weightₖ·columnₖ */
export function combine(columns: Phasors[], weights: Phasors): Phasors {
  const out = roomFor(columns[0].length)
  for (let i = 0; i < out.length; i += 2) {
    let re = 0
    let im = 0
    for (let k = 0; k < columns.length; k++) {
      re += columns[k][i] * weights[2 * k] - columns[k][i + 1] * weights[2 * k + 1]
      im += columns[k][i] * weights[2 * k + 1] + columns[k][i + 1] * weights[2 * k]
    }
    out[i] = re
    out[i + 1] = im
  }
  return out
}

/** The part of `vector` that orthonormal vectors cannot make. */
export function rejectFrom(vector: Phasors, basis: Phasors[]): Phasors {
  if (basis.length === 0) return vector
  const rest = roomFor(vector.length)
  for (let k = 0; k < basis.length; k++) {
    const unit = basis[k]
    const from = k ? rest : vector
    const along = inner(unit, vector)
    const re = along[0]
    const im = along[1]
    for (let i = 0; i < rest.length; i += 2) {
      rest[i] = from[i] - (unit[i] * re - unit[i + 1] * im)
      rest[i + 1] = from[i + 1] - (unit[i] * im + unit[i + 1] * re)
    }
  }
  return rest
}

/** Gram–Schmidt, dropping a vector that adds nothing. */
export function orthonormalise(vectors: Phasors[]): Phasors[] {
  const basis: Phasors[] = []
  for (let k = 0; k < vectors.length; k++) {
    const vector = vectors[k]
    const rest = rejectFrom(vector, basis)
    const energy = energyOf(rest)
    if (energy > (rest === vector ? 0 : 1e-12 * energyOf(vector))) basis.push(times(rest, 1 / Math.sqrt(energy)))
  }
  return basis
}

/** Largest first. The image has each twice. */
export const singularValues = (columns: Phasors[]): number[] =>
  new SingularValueDecomposition(realImage(columns)).diagonal.filter((_, k) => k % 2 === 0)

/** The X that brings A·X nearest to B. */
export function leastSquares(a: Phasors[], b: Phasors[]): Phasors[] {
  const image = solve(realImage(a), realImage(b), true)
  return b.map((_, j) => fromImage(image.getColumn(j)))
}

/** The eigenvectors of a square matrix none of whose eigenvalues is real. */
export function eigenvectors(columns: Phasors[]): Phasors[] {
  const { eigenvectorMatrix } = new EigenvalueDecomposition(realImage(columns))
  // The image has the conjugates too, and the real part of either member of a pair spans the complex eigenvector.
  return columns.map((_, pair) => fromImage(eigenvectorMatrix.getColumn(2 * pair)))
}
