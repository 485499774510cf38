import { TURN } from '../core/angles'
import { allocate, floatsAt, kernels, put, putTable, putToRead, withScratch } from '../core/kernels/wasm'
import { memoize } from '../core/memoize'
import type { Samples } from './samples'

// Spectra here run from −rate/2 upward, so that bin size/2 is zero frequency.

export const powerOfTwoAbove = (value: number): number => 1 << Math.max(2, 32 - Math.clz32(Math.ceil(value) - 1))
/** The same, or five times a power of two where that is less. Short spectra gain too little by it. */
export function quickSizeAbove(value: number): number {
  const size = powerOfTwoAbove(value)
  return size > 1024 && value <= (5 * size) / 8 ? (5 * size) / 8 : size
}
export const binToHz = (bin: number, size: number, rateHz: number): number => (bin / size - 0.5) * rateHz
export const hzToBin = (hz: number, size: number, rateHz: number): number => (hz / rateHz + 0.5) * size

/** See `transform` in `assembly/fft.ts`. `order` gives the place at which it leaves each bin. */
export const fftTables = memoize((size: number) => {
  const radix = size % 5 ? 1 : 5
  const rest = size / radix
  const twiddles = withScratch(() => {
    const table = allocate(8 * size)
    kernels.chirp(size - rest, 0, -TURN / size, 0, table)
    for (let span = rest, at = table + 8 * (size - rest); span > 8; at += 6 * span, span /= 4)
      kernels.chirp(0.75 * span, 0, -TURN / span, 0, at)
    return floatsAt(table, 2 * size).slice()
  })
  // Zero frequency is bin size / 2, which flips the top bit, and so the lowest of its reverse.
  const order = new Uint32Array(size)
  for (let k = 0; k < radix; k++) order[k] = k * rest + 1
  for (let bit = 1; bit < rest; bit *= 2)
    for (let i = 0; i < radix * bit; i++) order[radix * bit + i] = order[i] ^ (rest / bit / 2)
  return { twiddles, order }
})

/** The taper a − (1 − a)·cos as a complex sequence: Hann for 0.5, Hamming for 0.54. White noise keeps its power. */
export const cosineTaper = memoize((length: number, a: number): Float32Array => {
  const gain = 1 / Math.sqrt(a ** 2 + (1 - a) ** 2 / 2)
  const taper = new Float32Array(2 * length)
  for (let i = 0; i < length; i++) taper[2 * i] = gain * (a - (1 - a) * Math.cos((TURN * (i + 0.5)) / length))
  return taper
})

/** Runs one of the FFT kernels in the caller's scratch and returns the address of its result. */
function transform(kind: 'spectrum' | 'powerSpectrum', samples: Samples, taper: Float32Array, size: number): number {
  const { twiddles, order } = fftTables(size)
  const half = 4 * samples.lanes
  const out = allocate(size * half * (kind === 'spectrum' ? 2 : 1))
  const work = allocate(32 * size)
  kernels[kind](
    putToRead(samples.data),
    half,
    samples.length,
    put(taper),
    size,
    putTable(twiddles),
    putTable(order),
    work,
    out,
  )
  return out
}

/** Laid out like `Samples.data`, with bins for instants. */
export function complexSpectrum(samples: Samples, taper: Float32Array, size: number): Float32Array {
  return withScratch(() => floatsAt(transform('spectrum', samples, taper, size), 2 * samples.lanes * size).slice())
}

/** Squared magnitudes, one for each lane of each bin, in the caller's scratch. */
export const putPowerSpectrum = (samples: Samples, taper: Float32Array, size: number): number =>
  transform('powerSpectrum', samples, taper, size)

/** For each bin at `address`, Σ weight·|X|² over the inputs, in the caller's scratch. There is a weight for each lane. */
export function sumInputs(address: number, size: number, weights: Float32Array): number {
  const out = allocate(4 * size)
  kernels.sumPower(address, 4 * weights.length, size, put(weights), out)
  return out
}

export function summedSpectrum(
  samples: Samples,
  taper: Float32Array,
  size: number,
  weights: Float32Array,
): Float32Array {
  return withScratch(() => floatsAt(sumInputs(putPowerSpectrum(samples, taper, size), size, weights), size).slice())
}
