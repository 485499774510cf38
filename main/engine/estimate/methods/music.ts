import type { Estimator } from '../estimator'
import { atPeaks, subspaceMethod } from './subspace'

/** The directions that minimise ‖Eₙᴴ·a‖² = ‖a‖² − ‖Eₛᴴ·a‖², with one vector in Eₛ for each source (Schmidt, 1986). */
export const music: Estimator = {
  id: 'music',
  name: 'MUSIC',
  advice: 'Separates several sources, even within one beamwidth. Needs a well-calibrated array.',
  ...subspaceMethod(atPeaks((_energy, k, _snapshots, sources) => Number(k < sources))),
}
