import { TURN } from '../../core/angles'
import { argMax } from '../../core/statistics'
import type { Estimator } from '../estimator'
import { phaseMethod } from './phase-method'
import { filteredWaveforms, MARGIN_SAMPLES, PERIOD_SAMPLES, WAVEFORM_SAMPLES } from './waveforms'

const BANDWIDTH_BINS = 64
const RAD_PER_SAMPLE = TURN / PERIOD_SAMPLES

/** The lag, in samples, at which `signal` best matches `reference`: a cosine through the three highest values. */
function peakLag(reference: Float64Array, signal: Float64Array): number {
  const correlation = new Float64Array(2 * MARGIN_SAMPLES + 1)
  for (let shift = 0; shift < correlation.length; shift++) {
    let total = 0
    for (let n = 0; n < WAVEFORM_SAMPLES; n++) total += reference[n + MARGIN_SAMPLES] * signal[n + shift]
    correlation[shift] = total
  }
  const peak = 1 + argMax(correlation.subarray(1, -1))
  const slope = (correlation[peak + 1] - correlation[peak - 1]) / (2 * Math.sin(RAD_PER_SAMPLE))
  return peak - MARGIN_SAMPLES + Math.atan2(slope, correlation[peak]) / RAD_PER_SAMPLE
}

/** φᵢ = −2π·τᵢ / period, with τᵢ the lag that maximises Σ ref[n]·xᵢ[n + τ] (Shidhika, 2014, 5.4). */
export const cc: Estimator = {
  id: 'cc',
  name: 'Cross-correlation',
  advice: 'Matches the waveforms in time. Good for strong signals; falls behind on weak ones.',
  ...phaseMethod((detection) => {
    const waveforms = filteredWaveforms(detection, BANDWIDTH_BINS)
    return {
      phasesRad: waveforms.map((waveform) => -RAD_PER_SAMPLE * peakLag(waveforms[detection.reference], waveform)),
      // Noise times noise, in the band that passes.
      varianceFactor: 1 + BANDWIDTH_BINS / (3 * detection.snr),
    }
  }),
}
