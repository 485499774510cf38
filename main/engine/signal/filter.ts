import { TURN, wrap } from '../core/angles'
import { doubles, doublesAt, firstFree, kernels, putDoubles, withScratch } from '../core/kernels/wasm'
import { memoize } from '../core/memoize'

// Filters here are symmetric, and are given as one side with the middle tap halved. Frequencies are in cycles per
// input sample.

const response = (taps: Float64Array, frequency: number): number =>
  taps.reduce((total, tap, k) => total + 2 * tap * Math.cos(TURN * frequency * k), 0)

/**
 * Follows a filter, here with its middle tap whole, by two running sums of `length` that are tuned to ±`radPerTap`.
 * They are a resonator fed by three taps, which costs the same however long they are.
 */
function withTunedSums(taps: Float64Array, length: number, radPerTap: number): Float64Array {
  const tapAt = (k: number): number => (Math.abs(k) < taps.length ? taps[Math.abs(k)] : 0)
  const [middle, pull] = [2 * Math.cos(radPerTap * length), 4 * Math.sin(radPerTap / 2) ** 2]
  const out = new Float64Array(taps.length + length - 1)
  for (let k = out.length, value = 0, slope = 0; k > 0; k--) {
    slope += tapAt(k - length) - middle * tapAt(k) + tapAt(k + length) - pull * value
    value += slope
    out[k - 1] = value
  }
  return out
}

/**
 * Gives a filter an exact zero at `notch`, which must be in its stopband. That is where a converter's DC offset lands,
 * and even its faintest alias would pass for a steady source at the zenith.
 */
function withNotch(taps: Float64Array, taper: Float64Array, notch: number): Float64Array {
  const correction = taper.map((weight, k) => weight * Math.cos(TURN * notch * k))
  const excess = response(taps, notch) / response(correction, notch)
  return taps.map((tap, k) => tap - excess * correction[k])
}

/** The first stage's kernels take taps two at a time. */
const inPairs = (taps: Float64Array): Float64Array => (taps.length % 2 ? Float64Array.from([...taps, 0]) : taps)

/** Puts aliases 90 dB down, well below the 74 dB range of a 12-bit converter. */
const LEAK = 3.2e-5
/** 0.02 dB. It is the same on every input, so it moves no bearing. */
const RIPPLE = 2.3e-3

const NO_FILTER = Float64Array.of(0.5, 0)

/** Round numbers often put the offset right on the passband's edge, where rounding must not decide. */
const EDGE = 1 + 1e-6

const isStoppedBy = (factor: number, pass: number, frequency: number): boolean =>
  Math.abs(wrap(frequency, 1)) >= 1 / factor - EDGE * pass

/** A low-pass for decimation by `factor`. It also makes up for the droop of an earlier one, at `step` times its rate. */
function sharpTaps(
  factor: number,
  pass: number,
  notch: number,
  earlier: Float64Array = NO_FILTER,
  step = 1,
): Float64Array {
  const taps = withScratch(() => {
    const out = kernels.designLowPass(
      putDoubles(earlier),
      earlier.length,
      step,
      pass,
      1 / factor - pass,
      RIPPLE,
      LEAK,
      firstFree(),
    )
    return doublesAt(out + 8, doubles()[out / 8]).slice()
  })
  const hann = taps.map((_, k) => (k ? Math.cos((Math.PI * k) / (2 * taps.length)) ** 2 : 0.5))
  return isStoppedBy(factor, pass, notch) ? withNotch(taps, hann, notch) : taps
}

/** Only at the very edge of the passband do the first stage's aliases come this close: 82 dB down. A notch can double them. */
const COMB_LEAK = 8e-5

/**
 * A first stage need only stop the narrow bands that alias onto the passband. A few running sums, tuned to put their
 * zeros at Chebyshev's nodes in each of those bands, do that with under half the taps of a low-pass.
 */
function combTaps(factor: number, pass: number, notch: number, sums = 4): Float64Array {
  // Sums come in pairs, tuned to opposite nodes, which makes the filter real. An odd one is tuned to zero.
  let taps: Float64Array = new Float64Array(sums % 2 ? (factor + 1) / 2 : 1).fill(1)
  for (let node = 1; node < sums; node += 2)
    taps = withTunedSums(taps, factor, TURN * pass * Math.cos((node * Math.PI) / (2 * sums)))
  taps[0] /= 2
  // An odd number of sums of even length would delay by half a sample.
  if (Math.abs(response(taps, 1 / factor - pass) / response(taps, pass)) > COMB_LEAK)
    return combTaps(factor, pass, notch, sums + (factor % 2 ? 1 : 2))
  const gain = response(taps, 0)
  const comb = taps.map((tap) => tap / gain)
  // Elsewhere the offset is the second stage's to stop, or lies outside the passband as any other line may.
  const aliasesIn = Math.abs(notch) > 0.5 / factor && Math.abs(wrap(notch * factor, 1)) <= EDGE * pass * factor
  return aliasesIn ? withNotch(comb, comb, notch) : comb
}

/** The filters for decimating by `first` and then by `second`, with frequencies in cycles per sample before both. */
export const decimationFilters = memoize(
  (first: number, second: number, pass: number, notch: number): [Float64Array, Float64Array] => {
    if (second === 1) return [first === 1 ? NO_FILTER : inPairs(sharpTaps(first, pass, notch)), NO_FILTER]
    const comb = combTaps(first, pass, notch)
    return [inPairs(comb), sharpTaps(second, pass * first, notch * first, comb, first)]
  },
)
