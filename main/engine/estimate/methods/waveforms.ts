import { clamp, TURN } from '../../core/angles'
import { blockSums } from '../../detect/tone/chirp'
import type { ToneDetection } from '../../detect/tone/find'

/** Not a whole number, so that crossings fall at every place between samples and interpolation errors cancel. */
export const PERIOD_SAMPLES = 13.7
/** A whole number of cycles. */
export const WAVEFORM_SAMPLES = 2740
/** Extra samples at each end, for lags. */
export const MARGIN_SAMPLES = 9

const TOTAL = WAVEFORM_SAMPLES + 2 * MARGIN_SAMPLES
const COS = Float64Array.from({ length: TOTAL }, (_, n) => Math.cos((TURN * n) / PERIOD_SAMPLES))
const SIN = Float64Array.from({ length: TOTAL }, (_, n) => Math.sin((TURN * n) / PERIOD_SAMPLES))

/**
 * Each input as a real waveform for the time-domain methods: filtered to `bins` spectrum bins around the tone and
 * retuned to a fixed period, as a receiver's last mixer would. Phases between inputs are unchanged.
 */
export function filteredWaveforms({ samples, tone }: ToneDetection, bins: number): Float64Array[] {
  const { data, lanes, length } = blockSums(samples, tone, Math.min(bins, samples.length))
  return Array.from({ length: samples.inputs }, (_, input) => {
    const waveform = new Float64Array(TOTAL)
    for (let n = 0; n < TOTAL; n++) {
      const place = clamp(((n - MARGIN_SAMPLES + 0.5) / WAVEFORM_SAMPLES) * length - 0.5, 0, length - 1)
      const before = Math.floor(place)
      const a = 2 * lanes * before + input
      const b = 2 * lanes * Math.min(before + 1, length - 1) + input
      const re = data[a] + (place - before) * (data[b] - data[a])
      const im = data[a + lanes] + (place - before) * (data[b + lanes] - data[a + lanes])
      waveform[n] = re * COS[n] - im * SIN[n]
    }
    return waveform
  })
}
