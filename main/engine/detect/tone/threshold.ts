import { memoize } from '../../core/memoize'
import type { Noise } from '../../signal/noise'

/** The chance that a window of noise alone is taken for a signal: once in 12 days of 1 s windows. */
export const FALSE_ALARM_RATE = 1e-6

/** The chance that a sum of `inputs` unit noise powers exceeds `level`, the unit being estimated from `cells` values. */
function exceedance(level: number, inputs: number, cells: number): number {
  let term = (1 + level / cells) ** -cells
  let total = term
  for (let k = 1; k < inputs; k++) {
    term *= ((cells + k - 1) / k) * (level / (cells + level))
    total += term
  }
  return total
}

/** Far above any threshold that rests on more than a cell or two of noise. Halving it 40 times leaves 10⁻⁵. */
const HIGHEST_LEVEL = 1e7
const BISECTIONS = 40
/** A capture asks for many thresholds, as its noise and guides change. How many are kept affects only speed. */
const REMEMBERED = 256

const solve = memoize((inputs: number, cells: number, bins: number, sweep: number, rate: number): number => {
  let low = 0
  let high = HIGHEST_LEVEL
  for (let i = 0; i < BISECTIONS; i++) {
    const level = (low + high) / 2
    // A continuous search has more chances than bins: the expected number of excursions (Rice; Adler and Taylor).
    // The 3 and the 180 come from the variances of t and t² across a window, 1/12 and 1/180.
    const chances = (1 + bins * Math.sqrt((Math.PI * level) / 3)) * (1 + sweep * Math.sqrt((Math.PI * level) / 180))
    if (chances * exceedance(level, inputs, cells) > rate) low = level
    else high = level
  }
  return high
}, REMEMBERED)

/**
 * The summed power, in units of one input's noise, above which a peak is a signal. `bins` is the searched band times
 * the window's length, and `sweep` the searched range of drift times that length squared.
 */
export function detectionThreshold(noise: Noise, bins: number, sweep: number, rate = FALSE_ALARM_RATE): number {
  const share = noise.independentInputs / Math.max(1, noise.inputs)
  const cells = Math.max(1, Math.round(noise.cells * share))
  return solve(noise.independentInputs, cells, Math.ceil(bins), Math.ceil(sweep), rate) / share
}
