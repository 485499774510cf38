import { floats, floatsAt, kernels, withScratch } from '../../core/kernels/wasm'
import { memoize } from '../../core/memoize'
import { colourAt, type Noise } from '../../signal/noise'
import { durationOf, type Samples } from '../../signal/samples'
import { binToHz, createSummer, powerOfTwoAbove } from '../../signal/spectrum'
import { type Chirp, dechirpTaper } from './chirp'

const driftTaper = memoize((length: number, rateHz: number, driftHzPerS: number) =>
  dechirpTaper({ length, rateHz }, { offsetHz: 0, driftHzPerS }),
)

/** So padded, a tone between bins loses at most 1.65 dB. */
const LEAST_PADDING = 1.5

export const searchSize = (length: number): number => powerOfTwoAbove(LEAST_PADDING * length)

/** The colour changes only between a few dozen blocks, so it is sampled this often, and at most every few bins. */
const COLOUR_STEPS = 256
const COLOUR_BINS = 8

/** Gives the address in the caller's scratch of `whitenedSpectrum` for a drift. Each lasts until the next. */
function createWhitener(samples: Samples, noise: Noise, size: number): (driftHzPerS: number) => number {
  const { length, rateHz } = samples
  const sum = createSummer(samples, size, noise.weights)
  const step = Math.min(size, Math.max(COLOUR_BINS, size / COLOUR_STEPS))
  return (driftHzPerS) => {
    const summed = sum(driftTaper(length, rateHz, driftHzPerS))
    for (let from = 0; noise.colour && from < size; from += step)
      kernels.divide(summed + 4 * from, step, colourAt(noise, binToHz(from + step / 2, size, rateHz)))
    return summed
  }
}

/** The power summed over the inputs, in units of one input's noise, after taking out a drift. */
export function whitenedSpectrum(samples: Samples, noise: Noise, driftHzPerS: number): Float32Array {
  const size = searchSize(samples.length)
  return withScratch(() => floatsAt(createWhitener(samples, noise, size)(driftHzPerS), size).slice())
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
  allowed?: (offsetHz: number) => boolean,
): Peak {
  const size = searchSize(samples.length)
  let best: Peak = { offsetHz: 0, driftHzPerS: 0, power: 0 }
  withScratch(() => {
    const whiten = createWhitener(samples, noise, size)
    for (const driftHzPerS of driftsHzPerS) {
      const address = whiten(driftHzPerS)
      let bin = allowed ? kernels.firstAbove(address, 0, size, best.power) : kernels.indexOfLargest(address, size)
      while (bin < size) {
        const offsetHz = binToHz(bin, size, samples.rateHz)
        const power = floats()[address / 4 + bin]
        if (power > best.power && (!allowed || allowed(offsetHz))) best = { offsetHz, driftHzPerS, power }
        bin = allowed ? kernels.firstAbove(address, bin + 1, size, best.power) : size
      }
    }
  })
  return best
}
