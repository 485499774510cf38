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

export function emptySamples(rateHz: number, inputs: number, length: number): Samples {
  const lanes = lanesFor(inputs)
  return { rateHz, inputs, lanes, length, data: new Float32Array(2 * lanes * length), marks: new Uint8Array(length) }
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
