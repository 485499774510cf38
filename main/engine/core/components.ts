import { combine } from './complex-matrix'
import { hermitianEigen } from './hermitian'
import { inner, type Phasors, times } from './phasors'

/** Orthogonal vectors with the same Σ z·zᴴ as the snapshots, largest first, by way of the smaller Gram matrix. */
export function principalComponents(snapshots: Phasors[]): Phasors[] {
  if (snapshots.length === 1) return snapshots
  const gram = snapshots.map((column) => Float64Array.from(snapshots.flatMap((row) => inner(row, column))))
  return hermitianEigen(gram, snapshots[0].length / 2).vectors.map((weights) => combine(snapshots, weights))
}

/** The strongest principal components. With many looks, their covariance is the smaller matrix. */
export function strongestComponents(looks: Phasors[], count: number): Phasors[] {
  const elements = looks[0].length / 2
  if (looks.length <= elements) return principalComponents(looks).slice(0, count)
  const covariance = Array.from({ length: elements }, (_, j) =>
    combine(looks, Float64Array.from(looks.flatMap((look) => [look[2 * j], -look[2 * j + 1]]))),
  )
  const { values, vectors } = hermitianEigen(covariance, count)
  return vectors.map((vector, k) => times(vector, Math.sqrt(Math.max(0, values[k]))))
}
