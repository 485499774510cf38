import { memoize } from '../../core/memoize'
import type { Noise } from '../../signal/noise'
import { durationOf, type Samples } from '../../signal/samples'
import { binToHz, powerOfTwoAbove, summedSpectrum } from '../../signal/spectrum'
import { type Chirp, dechirpTaper } from './chirp'

const driftTaper = memoize((length: number, rateHz: number, driftHzPerS: number) =>
  dechirpTaper({ length, rateHz }, { offsetHz: 0, driftHzPerS }),
)

/** So padded, a tone between bins loses at most 1.65 dB. */
const LEAST_PADDING = 1.5

export const searchSize = (length: number): number => powerOfTwoAbove(LEAST_PADDING * length)

const COLOUR_BINS = 8

/** The power summed over the inputs, in units of one input's noise, after taking out a drift. */
export function whitenedSpectrum(samples: Samples, noise: Noise, driftHzPerS: number): Float32Array {
  const size = searchSize(samples.length)
  const power = summedSpectrum(samples, driftTaper(samples.length, samples.rateHz, driftHzPerS), size, noise.weights)
  const { colour } = noise
  if (!colour) return power
  // The colour changes only between blocks of many bins.
  for (let from = 0; from < size; from += COLOUR_BINS) {
    const level = colour(binToHz(from + COLOUR_BINS / 2, size, samples.rateHz))
    for (let bin = from; bin < Math.min(size, from + COLOUR_BINS); bin++) power[bin] /= level
  }
  return power
}

/** Trial drifts differ by this many bins over a window. A tone midway between two loses 0.54 dB. */
const DRIFT_STEP_BINS = 3

export const driftStepHzPerS = (samples: Samples): number => DRIFT_STEP_BINS / durationOf(samples) ** 2

export interface Peak extends Chirp {
  power: number
}

/** The strongest bin of the spectra for some drifts, among the frequencies that `allowed` accepts. */
export function strongestPeak(
  samples: Samples,
  noise: Noise,
  driftsHzPerS: number[],
  allowed: (offsetHz: number) => boolean = () => true,
): Peak {
  let best: Peak = { offsetHz: 0, driftHzPerS: 0, power: 0 }
  for (const driftHzPerS of driftsHzPerS) {
    const power = whitenedSpectrum(samples, noise, driftHzPerS)
    for (let bin = 0; bin < power.length; bin++) {
      if (power[bin] <= best.power) continue
      const offsetHz = binToHz(bin, power.length, samples.rateHz)
      if (allowed(offsetHz)) best = { offsetHz, driftHzPerS, power: power[bin] }
    }
  }
  return best
}
