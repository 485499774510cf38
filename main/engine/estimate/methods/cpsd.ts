import { phaseAt } from '../../core/phasors'
import { transformAt } from '../../detect/tone/chirp'
import { sliceSamples } from '../../signal/samples'
import { cosineTaper } from '../../signal/spectrum'
import type { Estimator } from '../estimator'
import { phaseMethod } from './phase-method'

const SEGMENTS = 8
/** The variance that eight half-overlapping Hamming tapers add, by under-using the window's ends. */
const TAPER_LOSS = 1.07

/** φᵢ = arg Σ Xᵢ(f̂)·X*ref(f̂) over eight half-overlapping Hamming segments (Welch, 1967; Shidhika, 2014, 5.5). */
export const cpsd: Estimator = {
  id: 'cpsd',
  name: 'Cross spectrum (Welch)',
  advice: 'Close to the bound, and tolerant of a tone that wanders within the window.',
  ...phaseMethod(({ tone, samples, reference, snr }) => {
    const length = Math.max(1, Math.floor((2 * samples.length) / (SEGMENTS + 1)))
    const cross = new Float64Array(2 * samples.inputs)
    for (let segment = 0; segment < SEGMENTS; segment++) {
      const first = Math.round((segment * (samples.length - length)) / (SEGMENTS - 1))
      const x = transformAt(sliceSamples(samples, first, length), tone, cosineTaper(length, 0.54))
      const [re, im] = x.subarray(2 * reference)
      for (let i = 0; i < cross.length; i += 2) {
        cross[i] += x[i] * re + x[i + 1] * im
        cross[i + 1] += x[i + 1] * re - x[i] * im
      }
    }
    return {
      phasesRad: Array.from({ length: samples.inputs }, (_, input) => phaseAt(cross, input)),
      varianceFactor: TAPER_LOSS * (1 + SEGMENTS / (2 * snr)),
    }
  }),
}
