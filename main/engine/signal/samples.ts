import type { Phasors } from '../core/phasors'

export const CLIPPED = 1
export const NOT_FINITE = 2

/** Complex baseband of every input, in the layout that the kernels share. */
export interface Samples {
  rateHz: number
  inputs: number
  /** `inputs`, rounded up to whole vectors. */
  lanes: number
  length: number
  /** For each instant, `lanes` real parts and then `lanes` imaginary parts. */
  data: Float32Array
  /** For each instant, what was wrong with the stored samples around it: `CLIPPED`, `NOT_FINITE`. */
  marks: Uint8Array
}

export const lanesFor = (inputs: number): number => 4 * Math.ceil(inputs / 4)

/** `memory` supplies the floats, which then need not be zero. */
export function emptySamples(
  rateHz: number,
  inputs: number,
  length: number,
  memory = (floats: number): Float32Array => new Float32Array(floats),
): Samples {
  const lanes = lanesFor(inputs)
  return { rateHz, inputs, lanes, length, data: memory(2 * lanes * length), marks: new Uint8Array(length) }
}

/** Memory that each use takes over from the last. Fresh pages cost as much as filtering them does. */
export function recycledMemory<Values extends Float32Array | Float64Array>(
  Kind: new (count: number) => Values,
): (count: number) => Values {
  let kept = new Kind(0)
  return (count) => {
    if (kept.length < count) kept = new Kind(count)
    return kept.subarray(0, count) as Values
  }
}

/** One complex value for each input, laid out like an instant. */
export function asSample(phasors: Phasors, lanes: number): Float32Array {
  const sample = new Float32Array(2 * lanes)
  for (let i = 0; i < phasors.length / 2; i++) {
    sample[i] = phasors[2 * i]
    sample[lanes + i] = phasors[2 * i + 1]
  }
  return sample
}

/** The inverse of `asSample`, for the instant that begins at the float `first`. */
export function asPhasors(data: Float32Array, first: number, { inputs, lanes }: Samples): Phasors {
  const phasors = new Float64Array(2 * inputs)
  for (let i = 0; i < inputs; i++) {
    phasors[2 * i] = data[first + i]
    phasors[2 * i + 1] = data[first + lanes + i]
  }
  return phasors
}

/** A view, not a copy. */
export function sliceSamples(samples: Samples, first: number, length: number): Samples {
  const stride = 2 * samples.lanes
  return {
    ...samples,
    length,
    data: samples.data.subarray(first * stride, (first + length) * stride),
    marks: samples.marks.subarray(first, first + length),
  }
}

export const durationOf = (samples: Samples): number => samples.length / samples.rateHz
