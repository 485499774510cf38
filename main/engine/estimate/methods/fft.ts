import { phaseAt } from '../../core/phasors'
import type { Estimator } from '../estimator'
import { phaseMethod } from './phase-method'

/** φᵢ = arg Xᵢ(f̂), with f̂ the peak of the untapered spectrum (Shidhika, 2014, "Fast Fourier Transform algorithm"). */
export const fft: Estimator = {
  id: 'fft',
  name: 'FFT phase',
  advice: 'The quickest. On the bound for a steady tone, but loses strength when the tone drifts.',
  ...phaseMethod(({ tone, samples }) => ({
    phasesRad: Array.from({ length: samples.inputs }, (_, input) => phaseAt(tone.transform, input)),
    varianceFactor: 1,
  })),
}
