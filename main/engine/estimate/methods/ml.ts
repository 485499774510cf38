import type { Estimator } from '../estimator'
import { phaseMethod, transformPhases } from './phase-method'

/**
 * Frequency and drift maximise Σ|Xᵢ(f, ḟ)|²/Nᵢ over all inputs together; the direction then maximises the beam of
 * those Xᵢ, each weighted by its own signal-to-noise ratio. For one source in white noise this reaches the bound.
 */
export const ml: Estimator = {
  id: 'ml',
  name: 'Maximum likelihood',
  advice: 'The one to use for a beacon: follows Doppler drift and stays on the physical limit.',
  ...phaseMethod(transformPhases, { followDrift: true }),
}
