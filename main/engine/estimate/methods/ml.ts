import { withRecycledPhasors } from '../../core/phasors'
import type { Estimator } from '../estimator'
import { receive } from '../snapshots'
import { fitSources } from '../sources'

/**
 * The directions that maximise Σ tr(P·R) over the band, with P the projection onto their waves and each part weighted
 * by the inverse of its error. For one source in white noise this reaches the bound.
 */
export const ml: Estimator = {
  id: 'ml',
  name: 'Maximum likelihood',
  advice: 'The one to use: any signal, one source or several, at the physical limit.',
  separates: true,
  locate: (observation, manifold, { sources }) =>
    withRecycledPhasors(() => fitSources(receive(manifold, observation), sources).bearings),
}
