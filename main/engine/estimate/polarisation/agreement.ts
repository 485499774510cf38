import { energyOf } from '../../core/complex-matrix'
import { strongestComponents } from '../../core/components'
import { inner, type Phasors, phaseAt, powerAt } from '../../core/phasors'
import { MODEL_ERROR_RAD } from '../residual'
import { bySet } from './looks'

/** Below this signal-to-noise ratio on an element, its phase is no longer Gaussian. */
const LEAST_SNR = 6
/** The second loops have half the say, so this moves a phase by no more than any array is known to. */
const HARMLESS_RAD = 2 * MODEL_ERROR_RAD
/** Noise alone passes this in 1 comparison of 16,000. */
const SIGMAS = 4
/** How much of its memory each window keeps: enough to last through a slow fade, and to forget a passing interferer. */
const KEPT = 0.98

/**
 * Whether the second loops see the wavefront that the first loops see. An uncalibrated or swapped cable would
 * otherwise move the bearing whenever the first loops fade. Call the result in time order, with a window's looks by antenna.
 */
export function createAgreement(elements: number): (looks: Phasors[]) => boolean {
  const totals = new Float64Array(2 * elements)
  const variances = Array<number>(elements).fill(0)
  return (looks) => {
    const [first, second] = [0, 1].map(
      (set) =>
        strongestComponents(
          looks.map((look) => bySet(look, elements, 2)[set]),
          1,
        )[0] ?? new Float64Array(2 * elements),
    )
    if (Math.min(energyOf(first), energyOf(second)) > LEAST_SNR * elements) {
      const common = inner(first, second)
      const commonRad = Math.atan2(common[1], common[0])
      for (let i = 0; i < elements; i++) {
        const [a, b] = [powerAt(first, i), powerAt(second, i)]
        if (Math.min(a, b) < LEAST_SNR) continue
        const weight = (2 * a * b) / (a + b)
        const gapRad = phaseAt(second, i) - phaseAt(first, i) - commonRad
        totals[2 * i] = KEPT * totals[2 * i] + weight * Math.cos(gapRad)
        totals[2 * i + 1] = KEPT * totals[2 * i + 1] + weight * Math.sin(gapRad)
        variances[i] = KEPT ** 2 * variances[i] + weight
      }
    }
    return variances.every(
      (variance, i) =>
        variance === 0 ||
        Math.abs(phaseAt(totals, i)) < HARMLESS_RAD + SIGMAS * Math.sqrt(variance / powerAt(totals, i)),
    )
  }
}
