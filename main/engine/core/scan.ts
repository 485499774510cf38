// Loops over every bin of a spectrum. In JavaScript, compiling them takes longer than a short analysis runs them.
import { kernels, putBriefly } from './kernels/wasm'

export const indexOfLargest = (values: Float32Array): number =>
  kernels.indexOfLargest(putBriefly(values), values.length)

/** Whether any value before `from`, or from `to` on, is above a level. */
export function exceedsOutside(values: Float32Array, from: number, to: number, level: number): boolean {
  const address = putBriefly(values)
  const { length } = values
  return kernels.firstAbove(address, 0, from, level) < from || kernels.firstAbove(address, to, length, level) < length
}

export function indicesAbove(values: Float32Array, level: number): number[] {
  const address = putBriefly(values)
  const { length } = values
  const indices: number[] = []
  for (
    let i = kernels.firstAbove(address, 0, length, level);
    i < length;
    i = kernels.firstAbove(address, i + 1, length, level)
  )
    indices.push(i)
  return indices
}
