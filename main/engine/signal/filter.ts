import { TURN, wrap } from '../core/angles'
import { memoize } from '../core/memoize'

// Filters here are symmetric, and are given as one side with the middle tap halved. Frequencies are in cycles per
// input sample.

const response = (taps: Float64Array, frequency: number): number =>
  taps.reduce((total, tap, k) => total + 2 * tap * Math.cos(TURN * frequency * k), 0)

function convolve(a: Float64Array, b: Float64Array): Float64Array {
  const tapOf = (taps: Float64Array, k: number): number => (k ? (taps[Math.abs(k)] ?? 0) : 2 * taps[0])
  return Float64Array.from({ length: a.length + b.length - 1 }, (_, k) => {
    let total = 0
    for (let i = 1 - b.length; i < b.length; i++) total += tapOf(b, i) * tapOf(a, k - i)
    return k ? total : total / 2
  })
}

/** −60 dB, which only the stopband reaches. Forcing a zero where the gain is higher would bend the passband. */
const NEARLY_STOPPED = 1e-3

/**
 * Scales a filter to unit gain, with an exact zero at `notch` if it is nearly zero there already. That is where a
 * converter's DC offset lands, and even its faintest alias would pass for a steady source at the zenith.
 */
function finish(taps: Float64Array, taper: Float64Array, notch: number): Float64Array {
  const correction = taper.map((weight, k) => weight * Math.cos(TURN * notch * k))
  const isStopped = Math.abs(response(taps, notch) / response(taps, 0)) < NEARLY_STOPPED
  const excess = isStopped ? response(taps, notch) / response(correction, notch) : 0
  const notched = taps.map((tap, k) => tap - excess * (correction[k] ?? 0))
  const gain = response(notched, 0)
  // The kernels take taps two at a time.
  return Float64Array.from({ length: 2 * Math.ceil(notched.length / 2) }, (_, k) => (notched[k] ?? 0) / gain)
}

function besselI0(x: number): number {
  let total = 1
  for (let k = 1, term = 1; term > 1e-12 * total; k++) {
    term *= (x / (2 * k)) ** 2
    total += term
  }
  return total
}

/** Puts aliases well below the 74 dB range of a 12-bit converter. The filter's length grows in proportion. */
const STOP_DB = 90
/** On each side, since Kaiser's formula falls a little short for brief filters. */
const SPARE_TAPS = 2

/** A Kaiser-window low-pass for decimation by `factor`, which also makes up for a gain of `droop` near `pass`. */
function sharpTaps(factor: number, pass: number, notch: number, droop = 1): Float64Array {
  if (factor === 1) return Float64Array.of(0.5, 0)
  // The length and β are Kaiser's empirical formulas.
  const side = SPARE_TAPS + Math.ceil((STOP_DB - 8) / (2.285 * TURN * (1 / factor - 2 * pass)) / 2)
  const beta = 0.1102 * (STOP_DB - 8.7)
  const taper = Float64Array.from(
    { length: side + 1 },
    (_, k) => besselI0(beta * Math.sqrt(1 - (k / side) ** 2)) * (k ? 1 : 0.5),
  )
  const taps = taper.map((weight, k) => weight * (k ? Math.sin((Math.PI * k) / factor) / (Math.PI * k) : 1 / factor))
  const lift = (1 / droop - 1) / (2 - 2 * Math.cos(TURN * EVEN_AT * pass))
  return finish(convolve(taps, Float64Array.of(0.5 + lift, -lift)), taper, wrap(notch, 1))
}

/** The droop is cancelled exactly at this fraction of the passband, which leaves under 0.03 dB elsewhere. */
const EVEN_AT = 0.9

/**
 * A first stage need only stop the narrow bands that alias onto the passband. Four running sums, tuned to put their
 * zeros at Chebyshev's nodes in each of those bands, stop them by over 80 dB with half the taps of a low-pass.
 */
function combTaps(factor: number, pass: number, notch: number): Float64Array {
  const [outer, inner] = [1, 3].map((node) => {
    const radPerTap = TURN * pass * Math.cos((node * Math.PI) / 8)
    return Float64Array.from({ length: factor }, (_, k) => Math.sin(radPerTap * (factor - k)) * (k ? 1 : 0.5))
  })
  const taps = convolve(outer, inner)
  return finish(taps, taps, notch)
}

/** The filters for decimating by `first` and then by `second`, with frequencies in cycles per sample before both. */
export const decimationFilters = memoize(
  (first: number, second: number, pass: number, notch: number): [Float64Array, Float64Array] => {
    // The comb stops too little of the wide bands that alias where a factor of 2 is left.
    if (first === 1 || second < 3)
      return [sharpTaps(first, pass, notch), sharpTaps(second, pass * first, notch * first)]
    const comb = combTaps(first, pass, notch)
    return [comb, sharpTaps(second, pass * first, notch * first, response(comb, EVEN_AT * pass))]
  },
)
