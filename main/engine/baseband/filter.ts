import { TURN, wrap } from '../math/angles'
import { memoize } from '../math/memoize'

function besselI0(x: number): number {
  let total = 1
  for (let k = 1, term = 1; term > 1e-12 * total; k++) {
    term *= (x / (2 * k)) ** 2
    total += term
  }
  return total
}

/**
 * One side of a Kaiser-window low-pass filter for decimation by `factor`, the middle tap halved. Frequencies are in
 * cycles per input sample. If `notch` lies in the stopband the response there is made exactly zero: that is where a
 * converter's DC offset lands, and even its faintest alias would pass for a steady source at the zenith.
 */
export const decimationTaps = memoize((factor: number, pass: number, notch: number, stopDb: number): Float64Array => {
  if (factor === 1) return Float64Array.of(0.5)
  const stop = 1 / factor - pass
  // Kaiser's formula falls a little short for filters this brief.
  const side = 2 + Math.ceil((stopDb - 8) / (2.285 * TURN * (stop - pass)) / 2)
  const beta = 0.1102 * (stopDb - 8.7)
  const taper = Float64Array.from(
    { length: side + 1 },
    (_, k) => (besselI0(beta * Math.sqrt(1 - (k / side) ** 2)) / besselI0(beta)) * (k ? 1 : 0.5),
  )
  const response = (taps: Float64Array, frequency: number): number =>
    taps.reduce((total, tap, k) => total + 2 * tap * Math.cos(TURN * frequency * k), 0)
  let taps = taper.map((weight, k) => weight * (k ? Math.sin((Math.PI * k) / factor) / (Math.PI * k) : 1 / factor))
  if (Math.abs(wrap(notch, 1)) >= stop) {
    const correction = taper.map((weight, k) => weight * Math.cos(TURN * notch * k))
    const excess = response(taps, notch) / response(correction, notch)
    taps = taps.map((tap, k) => tap - excess * correction[k])
  }
  const gain = response(taps, 0)
  return taps.map((tap) => tap / gain)
})
