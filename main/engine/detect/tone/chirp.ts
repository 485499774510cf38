import { TURN } from '../../core/angles'
import { allocate, floats, floatsAt, kernels, put, putToRead, withScratch } from '../../core/kernels/wasm'
import { type Phasors, times } from '../../core/phasors'
import { subtractLine } from '../../signal/dc'
import { asPhasors, asSample, emptySamples, type Samples } from '../../signal/samples'

/** A tone whose frequency changes steadily, described at the middle of a window. */
export interface Chirp {
  /** From the centre of the baseband. */
  offsetHz: number
  driftHzPerS: number
}

/** Writes the chirp (sign 1) or its conjugate (sign −1) to scratch, with zero phase in the middle. */
function sequence({ length, rateHz }: Pick<Samples, 'length' | 'rateHz'>, chirp: Chirp, sign: 1 | -1): number {
  const middle = (length - 1) / 2
  const rate = (sign * TURN * chirp.offsetHz) / rateHz
  const bend = (sign * Math.PI * chirp.driftHzPerS) / rateHz ** 2
  const address = allocate(8 * length)
  kernels.chirp(length, bend * middle ** 2 - rate * middle, rate - 2 * bend * middle, bend, address)
  return address
}

/** The taper that turns a chirp into a constant. */
export function dechirpTaper(samples: Pick<Samples, 'length' | 'rateHz'>, chirp: Chirp): Float32Array {
  return withScratch(() => floatsAt(sequence(samples, chirp, -1), 2 * samples.length).slice())
}

/** Stops the chirp, optionally tapers it, and sums the result in `blocks` consecutive runs, in the caller's scratch. */
export function putBlockSums(samples: Samples, chirp: Chirp, blocks: number, taper?: Float32Array): number {
  const stopper = sequence(samples, chirp, -1)
  if (taper) {
    const values = floatsAt(stopper, 2 * samples.length)
    for (let i = 0; i < values.length; i++) values[i] *= taper[i & ~1]
  }
  const out = allocate(8 * samples.lanes * blocks)
  kernels.project(putToRead(samples.data), 4 * samples.lanes, samples.length, stopper, blocks, out)
  return out
}

/** The same, as samples at a lower rate. */
export const blockSums = (samples: Samples, chirp: Chirp, blocks: number): Samples =>
  emptySamples((samples.rateHz * blocks) / samples.length, samples.inputs, blocks, (count) =>
    withScratch(() => floatsAt(putBlockSums(samples, chirp, blocks), count).slice()),
  )

/** The Fourier transform of each input along a chirp: its amplitude times the number of samples. */
export function transformAt(samples: Samples, chirp: Chirp, taper?: Float32Array): Phasors {
  return withScratch(() => {
    const first = putBlockSums(samples, chirp, 1, taper) / 4
    return asPhasors(floats(), first, samples)
  })
}

/** A copy of the samples with a chirp added (sign 1) or taken away (sign −1), given its transform. */
export function withChirp(samples: Samples, chirp: Chirp, transform: Phasors, sign: 1 | -1): Samples {
  const amplitudes = asSample(times(transform, sign / samples.length), samples.lanes)
  return withScratch(() => {
    const address = put(samples.data)
    kernels.addTone(address, 4 * samples.lanes, samples.length, sequence(samples, chirp, 1), put(amplitudes), address)
    return { ...samples, data: floatsAt(address, samples.data.length).slice() }
  })
}

/** A copy of the samples without some chirps, each measured in what the earlier ones left. */
export function withoutChirps(samples: Samples, chirps: Chirp[]): Samples {
  const { lanes, length } = samples
  return withScratch(() => {
    const address = put(samples.data)
    for (const chirp of chirps)
      withScratch(() => subtractLine(address, lanes, length, sequence(samples, chirp, 1), sequence(samples, chirp, -1)))
    return { ...samples, data: floatsAt(address, samples.data.length).slice() }
  })
}
