import { clamp, TURN } from '../../core/angles'
import type { Estimator } from '../estimator'
import { type Crossing, risingCrossings } from './crossings'
import { phaseMethod } from './phase-method'
import { filteredWaveforms, PERIOD_SAMPLES } from './waveforms'

/** The filter narrows until the tone stands this far above the noise that passes, where crossings are reliable. */
const FILTERED_SNR = 30

/** Pairs each crossing with the nearest, so that a stray one spoils only itself, and averages the gaps as angles. */
function meanLead(reference: Crossing[], crossings: Crossing[]): number {
  if (crossings.length === 0) return 0
  let re = 0
  let im = 0
  let k = 0
  for (const { at, slope } of reference) {
    while (k + 1 < crossings.length && Math.abs(crossings[k + 1].at - at) < Math.abs(crossings[k].at - at)) k++
    const leadRad = (TURN * (at - crossings[k].at)) / PERIOD_SAMPLES
    // Noise moves a steep crossing less, and a faded stretch should count for little.
    const weight = slope * crossings[k].slope
    re += weight * Math.cos(leadRad)
    im += weight * Math.sin(leadRad)
  }
  return Math.atan2(im, re)
}

/** φᵢ = 2π·(time by which an input's rising crossings lead the reference's) / period, after band-pass filtering. */
export const zc: Estimator = {
  id: 'zc',
  name: 'Zero crossing, filtered',
  advice: 'Times zero crossings after a narrow filter. An independent check on the spectral methods.',
  ...phaseMethod((detection) => {
    const bins = clamp(Math.floor(detection.snr / FILTERED_SNR), 2, 32)
    const crossings = filteredWaveforms(detection, bins).map(risingCrossings)
    return {
      phasesRad: crossings.map((list) => meanLead(crossings[detection.reference], list)),
      varianceFactor: 1 + bins / (2 * detection.snr),
    }
  }),
}
