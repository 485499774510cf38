import { inverse, Matrix } from 'ml-matrix'
import type { Station } from '../array/station'
import { median } from '../core/statistics'
import { dopplerAt, type Look } from '../sky/orbit'
import type { Sample } from './model'

/** What is assumed of a clock set by hand. A curve that does not halve it is ignored. */
const UNKNOWN_SD_S = 60
/** Twice the unknowns, which leaves some to show the scatter. */
const FEWEST_SAMPLES = 6
/** Steps are cut to about the time for which a pass's Doppler curve is straight. Six reach three minutes. */
const ITERATIONS = 6
const LONGEST_STEP_S = 30
/** The transmitter's drift is fitted per this time, which makes its column about as large as the others. */
const DRIFT_UNIT_S = 100
/** Keeps the equations solvable when the curve is straight, and is far too small to matter otherwise. */
const RIDGE = [1e-6, 0, 1e-9]
/** A Gaussian's deviation is 1.48 times its median magnitude. */
const SD_PER_MEDIAN = 1.5
/** So that a few samples that happen to fit cannot vouch for a flat curve. It is the bound for 1 s at 26 dB-Hz. */
const LEAST_SCATTER_HZ = 0.02
/** A judged floor: the fit leaves out the ionosphere's Doppler shift, so its own deviation is too hopeful. */
const LEAST_SD_S = 0.1

/**
 * How much later than stated a capture began, from when its Doppler curve falls. The transmitter's offset and a
 * steady drift of it are fitted alongside. This needs no calibration, so it can hold the clock while delays are solved.
 */
export function clockFromDoppler(
  samples: Sample[],
  view: (timeS: number) => Look,
  { receiver }: Station,
): { value: number; sd: number } {
  let lateS = 0
  let sd = UNKNOWN_SD_S
  for (let iteration = 0; iteration < ITERATIONS && samples.length >= FEWEST_SAMPLES; iteration++) {
    const dopplers = samples.map(({ timeS }) => dopplerAt(view, receiver.carrierHz, timeS + lateS))
    const design = new Matrix(
      samples.map(({ timeS }, i) => [dopplers[i].driftHzPerS, 1, (timeS - samples[0].timeS) / DRIFT_UNIT_S]),
    )
    const misses = Matrix.columnVector(samples.map(({ audioHz }, i) => audioHz - dopplers[i].shiftHz))
    const covariance = inverse(design.transpose().mmul(design).add(Matrix.diag(RIDGE)), true)
    const solution = covariance.mmul(design.transpose().mmul(misses))
    const scatterHz = SD_PER_MEDIAN * median(misses.sub(design.mmul(solution)).abs().to1DArray())
    sd = Math.min(
      UNKNOWN_SD_S,
      Math.max(LEAST_SD_S, Math.max(scatterHz, LEAST_SCATTER_HZ) * Math.sqrt(covariance.get(0, 0))),
    )
    lateS += Math.max(-LONGEST_STEP_S, Math.min(LONGEST_STEP_S, solution.get(0, 0)))
  }
  return sd < UNKNOWN_SD_S / 2 ? { value: lateS, sd } : { value: 0, sd: UNKNOWN_SD_S }
}
