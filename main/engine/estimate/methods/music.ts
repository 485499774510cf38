import type { Estimator } from '../estimator'
import { sourcesAtPeaks } from './sources'
import { signalSpace, subspaceMethod } from './subspace'

/** The directions that minimise ‖Eₙᴴ·a(u)‖², which are those that maximise ‖Eₛᴴ·a(u)‖² (Schmidt, 1986). */
export const music: Estimator = {
  id: 'music',
  name: 'MUSIC',
  advice: 'Separates several sources, even within one beamwidth. Needs a well-calibrated array.',
  ...subspaceMethod((space) => sourcesAtPeaks(space, signalSpace(space))),
}
