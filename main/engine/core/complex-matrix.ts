import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix'
import { inner, type Phasors, powers, scaled } from './phasors'
import { sum } from './statistics'

// A complex matrix is a list of columns. The real library works on its image [re −im; im re].

export const energyOf = (z: Phasors): number => sum(powers(z))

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
  const along = combine(basis, Float64Array.from(basis.flatMap((unit) => inner(unit, vector))))
  return vector.map((part, i) => part - along[i])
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

/** The eigenvectors of Σ z·zᴴ with eigenvalues above zero, largest first, by way of the smaller Gram matrix. */
export function principalComponents(snapshots: Phasors[]): { vector: Phasors; power: number }[] {
  const gram = snapshots.map((column) => Float64Array.from(snapshots.flatMap((row) => inner(row, column))))
  const { eigenvectorMatrix, realEigenvalues } = new EigenvalueDecomposition(realImage(gram), { assumeSymmetric: true })
  // Each complex eigenvector appears twice in the image, a quarter turn apart.
  const twice = realEigenvalues
    .map((power, i) => ({ power, vector: combine(snapshots, fromImage(eigenvectorMatrix.getColumn(i))) }))
    .reverse()
  const vectors = orthonormalise(
    twice.filter(({ power }) => power > 1e-12 * twice[0].power).map(({ vector }) => vector),
  )
  return vectors.map((vector, i) => ({ vector, power: twice[Math.min(2 * i, twice.length - 1)].power }))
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
