import type { Estimator } from '../estimator'
import { atPeaks, subspaceMethod } from './subspace'

/** The directions that minimise aᴴ·R⁻¹·a (Capon, 1969). With noise L, R⁻¹ ∝ I − Σ λ/(λ + L)·e·eᴴ over the components. */
export const capon: Estimator = {
  id: 'capon',
  name: 'Capon',
  advice: 'Separates several sources, weighing each by its strength. Resolves less than MUSIC when they are weak.',
  ...subspaceMethod(atPeaks((energy, _k, { noise }) => energy / (energy + noise))),
}
