// The first stage's low-pass filter, moved up to the tone and laid out for the kernels.
import { TURN } from '../core/angles'
import { memoize } from '../core/memoize'
import { sum } from '../core/statistics'
import { decimationFilters } from './filter'

export interface MixingTaps {
  /** How many frames it takes on either side. */
  reach: number
  /** For `mixDecimate`. */
  floats: Float32Array
  /** For `mixDecimatePairs`, which is three times as fast. `floats` are then the same filter exactly. */
  whole?: { pairs: Int16Array; unit: number }
}

/** Rounded taps let this much of any frequency through (RMS). At −90 dB, that is no more than the filters' own aliases. */
const MOST_ROUNDING = 3.2e-5
/** Full-scale samples times one side's taps of this total size just fit 32 bits. */
const LARGEST_SUM = 65_535
const LARGEST_TAP = 32_767

const total = (side: number[]): number => 2 * sum(side)

function floatsOf(re: number[], im: number[], unit: number): Float32Array {
  const taps = new Float32Array(8 * re.length)
  for (let k = 0; k < re.length; k++) taps.fill(unit * re[k], 8 * k, 8 * k + 4).fill(unit * im[k], 8 * k + 4, 8 * k + 8)
  return taps
}

/** With an odd step, every other output begins on the second frame of a pair. */
function pairsOf(re: number[], im: number[], step: number): Int16Array {
  const reach = re.length - 1
  const pairs = new Int16Array(2 * 16 * re.length)
  for (let table = 0; table < 2; table++) {
    for (let k = -reach; k <= reach; k++) {
      const frame = k + reach + table * (step % 2)
      for (let lane = 0; lane < 4; lane++) {
        const at = 16 * (table * re.length + (frame >> 1)) + 2 * lane + (frame & 1)
        pairs[at] = k ? re[Math.abs(k)] : 2 * re[0]
        pairs[at + 8] = Math.sign(k) * im[Math.abs(k)]
      }
    }
  }
  return pairs
}

/** Frequencies are in cycles per frame. `isShort` says that the samples are signed and of 16 bits. */
export const mixingTaps = memoize(
  (first: number, second: number, pass: number, centre: number, isShort: boolean): MixingTaps => {
    const lowPass = Array.from(decimationFilters(first, second, pass, centre)[0])
    const reach = lowPass.length - 1
    const re = lowPass.map((tap, k) => tap * Math.cos(TURN * centre * k))
    const im = lowPass.map((tap, k) => -tap * Math.sin(TURN * centre * k))
    const count = 2 * lowPass.length
    const scale = Math.min(
      (LARGEST_SUM - count) / (lowPass[0] + Math.max(total(re.map(Math.abs)), total(im.map(Math.abs))) / 2),
      (LARGEST_TAP - count) / (2 * lowPass[0]),
    )
    if (!isShort || first === 1 || Math.sqrt(count / 6) / scale > MOST_ROUNDING)
      return { reach, floats: floatsOf(re, im, 1) }
    const [wholeRe, wholeIm] = [re, im].map((side) => side.map((tap) => Math.round(scale * tap)))
    // The middle tap keeps the gain at DC, where the filter may have an exact zero.
    wholeRe[0] += (Math.round(scale * total(re)) - total(wholeRe)) / 2
    return {
      reach,
      floats: floatsOf(wholeRe, wholeIm, 1 / scale),
      whole: { pairs: pairsOf(wholeRe, wholeIm, first), unit: 1 / scale / 32_768 },
    }
  },
)
