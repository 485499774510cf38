import { scaled } from '../math/phasors'
import type { Estimator } from './estimator'
import { sourcesAtPeaks, subspaceMethod } from './subspace'

/**
 * The directions that minimise a(u)ᴴ·R⁻¹·a(u) (Capon, 1969). With few snapshots R is singular, so it is loaded with
 * the noise level L, and then R⁻¹ ∝ I − Σ λ/(λ + L)·e·eᴴ over its components.
 */
export const capon: Estimator = {
  id: 'capon',
  name: 'Capon',
  advice: 'Separates several sources without splitting signal from noise. Resolves less than MUSIC when they are weak.',
  ...subspaceMethod((space) => {
    // Components beyond the sources asked for are loaded down with the noise, or they would raise peaks of their own.
    const loading = Math.max(space.lines.length, 10 * (space.components[space.sources]?.power ?? 0))
    const weakest = space.components[space.sources - 1].power
    const load = Math.min(loading, weakest / 10)
    return sourcesAtPeaks(
      space,
      space.components.map(({ vector, power }) => scaled(vector, () => Math.sqrt(power / (power + load)))),
    )
  }),
}
