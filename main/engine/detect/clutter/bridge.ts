import { clamp, TURN } from '../../core/angles'
import { argMax } from '../../core/statistics'
import type { Noise } from '../../signal/noise'
import { type Samples, sliceSamples } from '../../signal/samples'
import { binToHz } from '../../signal/spectrum'
import { transformAt } from '../tone/chirp'
import type { Gap } from './impulses'

/** A gap is bridged from enough samples around it to give the tone this signal-to-noise ratio on each input. */
const BRIDGE_SNR = 30
/** They reach at least this many times its length, which adds little of their noise. */
const LEAST_REACH = 3
/** And at most this share of the window, over which the tone's phase holds. */
const MOST_REACH = 1 / 8

/**
 * Carries the strongest tone across silent gaps, in place. Left open, they would scatter it over the band, where it
 * would pass for noise. Every input gets the same filter, so the phases survive.
 */
export function bridge(samples: Samples, gaps: Gap[], { spectrum, inputs: live }: Noise): Samples {
  const { data, lanes, inputs, length, rateHz } = samples
  if (!spectrum) return samples
  const peak = argMax(spectrum.power)
  const snr = spectrum.power[peak] / live
  if (snr < BRIDGE_SNR) return samples
  const chirp = { offsetHz: binToHz(peak, spectrum.power.length, rateHz), driftHzPerS: 0 }
  const silent = new Uint8Array(length)
  for (const { from, to } of gaps) silent.fill(1, from, to)
  const spans = gaps.map(({ from, to }) => {
    const reach = Math.round(Math.max(LEAST_REACH * (to - from), clamp(BRIDGE_SNR / snr / 2, 0, MOST_REACH) * length))
    const [first, last] = [Math.max(0, from - reach), Math.min(length, to + reach)]
    const heard = last - first - silent.subarray(first, last).reduce((total, one) => total + one, 0)
    const transform = transformAt(sliceSamples(samples, first, last - first), chirp)
    return { from, to, middle: (first + last - 1) / 2, amplitudes: transform.map((part) => part / (heard || 1)) }
  })
  for (const { from, to, middle, amplitudes } of spans) {
    for (let at = from; at < to; at++) {
      const phaseRad = (TURN * chirp.offsetHz * (at - middle)) / rateHz
      const [cos, sin] = [Math.cos(phaseRad), Math.sin(phaseRad)]
      for (let i = 0, p = 2 * lanes * at; i < inputs; i++, p++) {
        data[p] = amplitudes[2 * i] * cos - amplitudes[2 * i + 1] * sin
        data[p + lanes] = amplitudes[2 * i] * sin + amplitudes[2 * i + 1] * cos
      }
    }
  }
  return samples
}
