import { scaled } from '../../core/phasors'
import type { Estimator } from '../estimator'
import { sourcesAtPeaks } from './sources'
import { subspaceMethod } from './subspace'

/**
 * The directions that minimise a(u)ᴴ·R⁻¹·a(u) (Capon, 1969). With few snapshots R is singular, so it is loaded with
 * the noise level L, and then R⁻¹ ∝ I − Σ λ/(λ + L)·e·eᴴ over the components that stand above the noise.
 */
export const capon: Estimator = {
  id: 'capon',
  name: 'Capon',
  advice: 'Separates several sources, weighing each by its strength. Resolves less than MUSIC when they are weak.',
  ...subspaceMethod((space) => {
    const weighted = space.components.map(({ vector, power }) =>
      scaled(vector, () => Math.sqrt(power / (power + space.lines.length))),
    )
    return sourcesAtPeaks(space, weighted)
  }),
}
