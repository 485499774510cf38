import { combine, principalComponents } from './complex-matrix'
import { hermitianEigen } from './hermitian'
import { type Phasors, scaled } from './phasors'

/** The strongest principal components. With many looks, their covariance is the smaller matrix. */
export function strongestComponents(looks: Phasors[], count: number): Phasors[] {
  const elements = looks[0].length / 2
  if (looks.length <= elements) return principalComponents(looks).slice(0, count)
  const covariance = Array.from({ length: elements }, (_, j) =>
    combine(looks, Float64Array.from(looks.flatMap((look) => [look[2 * j], -look[2 * j + 1]]))),
  )
  const { values, vectors } = hermitianEigen(covariance, count)
  return vectors.map((vector, k) => scaled(vector, () => Math.sqrt(Math.max(0, values[k]))))
}
