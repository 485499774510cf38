import { TURN } from '../core/angles'
import { allocate, floatsAt, kernels, put, putBriefly, putTable, putToRead, withScratch } from '../core/kernels/wasm'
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
  return withScratch(() => {
    const address = allocate(8 * length)
    kernels.cosineTaper(length, gain * a, gain * (1 - a), address)
    return floatsAt(address, 2 * length).slice()
  })
})

/** Readies one of the FFT kernels in the caller's scratch. For each taper it gives the address of its result. */
function createTransform(kind: 'spectrum' | 'powerSpectrum', samples: Samples, size: number) {
  const { twiddles, order } = fftTables(size)
  const half = 4 * samples.lanes
  const out = allocate(size * half * (kind === 'spectrum' ? 2 : 1))
  const work = allocate(32 * size)
  const data = putToRead(samples.data)
  const twiddlesAt = putTable(twiddles)
  const orderAt = putTable(order)
  return (taper: Float32Array): number => {
    kernels[kind](data, half, samples.length, putBriefly(taper), size, twiddlesAt, orderAt, work, out)
    return out
  }
}

/** Laid out like `Samples.data`, with bins for instants. */
export const complexSpectrum = (samples: Samples, taper: Float32Array, size: number): Float32Array =>
  withScratch(() => floatsAt(createTransform('spectrum', samples, size)(taper), 2 * samples.lanes * size).slice())

/** Squared magnitudes, one for each lane of each bin, in the caller's scratch. */
export const putPowerSpectrum = (samples: Samples, taper: Float32Array, size: number): number =>
  createTransform('powerSpectrum', samples, size)(taper)

/** For each taper, the address in the caller's scratch of every bin's Σ weight·|X|². There is a weight for each lane. */
export function createSummer(samples: Samples, size: number, weights: Float32Array): (taper: Float32Array) => number {
  const transform = createTransform('powerSpectrum', samples, size)
  const weightsAt = put(weights)
  const out = allocate(4 * size)
  return (taper) => {
    kernels.sumPower(transform(taper), 4 * samples.lanes, size, weightsAt, out)
    return out
  }
}

export const summedSpectrum = (
  samples: Samples,
  taper: Float32Array,
  size: number,
  weights: Float32Array,
): Float32Array => withScratch(() => floatsAt(createSummer(samples, size, weights)(taper), size).slice())
