import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix'
import { hermitianEigen } from './hermitian'
import { inner, type Phasors, scaled } from './phasors'

// A complex matrix is a list of columns. The real library works on its image [re −im; im re].

export function energyOf(z: Phasors): number {
  let total = 0
  for (let i = 0; i < z.length; i++) total += z[i] * z[i]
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
  const out = new Float64Array(columns[0].length)
  columns.forEach((column, k) => {
    for (let i = 0; i < out.length; i += 2) {
      out[i] += column[i] * weights[2 * k] - column[i + 1] * weights[2 * k + 1]
      out[i + 1] += column[i] * weights[2 * k + 1] + column[i + 1] * weights[2 * k]
    }
  })
  return out
}

/** The part of `vector` that orthonormal vectors cannot make. */
export function rejectFrom(vector: Phasors, basis: Phasors[]): Phasors {
  if (basis.length === 0) return vector
  const rest = vector.slice()
  for (const unit of basis) {
    const along = inner(unit, vector)
    for (let i = 0; i < rest.length; i += 2) {
      rest[i] -= unit[i] * along[0] - unit[i + 1] * along[1]
      rest[i + 1] -= unit[i] * along[1] + unit[i + 1] * along[0]
    }
  }
  return rest
}

/** Gram–Schmidt, dropping a vector that adds nothing. */
export function orthonormalise(vectors: Phasors[]): Phasors[] {
  const basis: Phasors[] = []
  for (const vector of vectors) {
    const rest = rejectFrom(vector, basis)
    const energy = energyOf(rest)
    if (energy > 1e-12 * energyOf(vector)) basis.push(scaled(rest, () => energy ** -0.5))
  }
  return basis
}

/** Orthogonal vectors with the same Σ z·zᴴ as the snapshots, largest first, by way of the smaller Gram matrix. */
export function principalComponents(snapshots: Phasors[]): Phasors[] {
  if (snapshots.length === 1) return snapshots
  const gram = snapshots.map((column) => Float64Array.from(snapshots.flatMap((row) => inner(row, column))))
  return hermitianEigen(gram, snapshots[0].length / 2).vectors.map((weights) => combine(snapshots, weights))
}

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
