import { inverse, Matrix } from 'ml-matrix'
import type { Station } from '../array/station'
import { median } from '../core/statistics'
import { dopplerAt, type Look } from '../sky/orbit'
import type { Sample } from './model'

/** The ionosphere's own Doppler shift limits the timing to about this. */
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
  let sd = 60
  for (let iteration = 0; iteration < 6 && samples.length > 5; iteration++) {
    const dopplers = samples.map(({ timeS }) => dopplerAt(view, receiver.carrierHz, timeS + lateS))
    const design = new Matrix(
      samples.map(({ timeS }, i) => [dopplers[i].driftHzPerS, 1, (timeS - samples[0].timeS) / 100]),
    )
    const misses = Matrix.columnVector(samples.map(({ audioHz }, i) => audioHz - dopplers[i].shiftHz))
    const covariance = inverse(
      design
        .transpose()
        .mmul(design)
        .add(Matrix.diag([1e-6, 0, 1e-9])),
      true,
    )
    const solution = covariance.mmul(design.transpose().mmul(misses))
    const scatterHz = 1.5 * median(misses.sub(design.mmul(solution)).abs().to1DArray())
    sd = Math.min(60, Math.max(LEAST_SD_S, Math.max(scatterHz, 0.02) * Math.sqrt(covariance.get(0, 0))))
    lateS += Math.max(-30, Math.min(30, solution.get(0, 0)))
  }
  return sd < 30 ? { value: lateS, sd } : { value: 0, sd: 60 }
}
