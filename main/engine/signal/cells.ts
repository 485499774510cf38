import { allocate, floatsAt, kernels, put, withScratch } from '../core/kernels/wasm'
import { memoize } from '../core/memoize'
import type { Samples } from './samples'
import { fftTables } from './spectrum'

/**
 * A short-time spectrum. Frames overlap by half under a taper whose squares then add to one, so a sum over all the
 * cells is the sum over the samples, `REDUNDANCY` times over. Cells go frame by frame, each from −rate/2 upward.
 */
export interface Cells {
  frames: number
  /** The middle of a frame, in samples. */
  centreOf(frame: number): number
  /** See the `cellPowers` kernel. There is a weight for each lane. */
  powers(laneWeights: Float32Array): { power: Float32Array; mixed: Float32Array }
  /** Adds to each bin's matrix the sum of weight·x·xᴴ over its frames. There is a weight for each cell, or all are 1. */
  addCovariance(matrices: Float64Array, weights?: Float32Array): void
}

export const REDUNDANCY = 2

/** Vorbis's window, whose sidelobes fall by 18 dB an octave. White noise has the same power in a cell as in a sample. */
const taperOf = memoize((size: number): Float32Array => {
  const taper = new Float32Array(2 * size)
  for (let i = 0; i < size; i++)
    taper[2 * i] = Math.sqrt(2 / size) * Math.sin((Math.PI / 2) * Math.sin((Math.PI * (i + 0.5)) / size) ** 2)
  return taper
})

/** The most that this taper lets a line's power into a bin so many away from the nearest. */
export const leakage = (bins: number): number => Math.min(1, 1.5 / (bins - 0.5) ** 6)

/** How many times over a sum across so many neighbouring bins holds each independent value. */
export const redundancyOf = (bins: number): number => REDUNDANCY - 0.85 / bins

/** A matrix has its lower triangle by rows, as re, im. */
export const triangleLength = (inputs: number): number => inputs * (inputs + 1)
export const entryAt = (row: number, column: number): number => row * (row + 1) + 2 * column

/** The cells last only while `read` runs. */
export function withCells<T>(samples: Samples, size: number, read: (cells: Cells) => T): T {
  const { lanes, inputs, length } = samples
  const hop = size / 2
  const frames = Math.max(0, Math.floor(length / hop) - 1)
  const first = (length - (frames + 1) * hop) >> 1
  const half = 4 * lanes
  const frameBytes = 2 * half * size
  return withScratch(() => {
    const address = allocate(frames * frameBytes)
    withScratch(() => {
      const { twiddles, order } = fftTables(size)
      const [data, taper, ...tables] = [samples.data, taperOf(size), twiddles, order].map(put)
      const work = allocate(32 * size)
      for (let frame = 0; frame < frames; frame++) {
        const from = data + 2 * half * (first + frame * hop)
        kernels.spectrum(from, half, size, taper, size, tables[0], tables[1], work, address + frame * frameBytes)
      }
    })
    return read({
      frames,
      centreOf: (frame) => first + (frame + 1) * hop,
      powers: (laneWeights) =>
        withScratch(() => {
          const count = frames * size
          const [power, mixed] = [allocate(4 * count), allocate(4 * count)]
          kernels.cellPowers(address, half, count, put(laneWeights), power, mixed)
          return { power: floatsAt(power, count).slice(), mixed: floatsAt(mixed, count).slice() }
        }),
      addCovariance: (matrices, weights) =>
        withScratch(() => {
          const weightsAt = put(weights ?? new Float32Array(size).fill(1))
          const count = 2 * lanes * inputs * size
          const out = allocate(4 * count)
          const sums = floatsAt(out, count).fill(0)
          for (let frame = 0; frame < frames; frame++) {
            const own = weightsAt + (weights ? 4 * size * frame : 0)
            kernels.addCovariance(address + frame * frameBytes, half, inputs, size, own, out)
          }
          for (let row = 0, at = 0; row < inputs * size; row++) {
            for (let column = 0; column <= row % inputs; column++) {
              matrices[at++] += sums[2 * lanes * row + column]
              matrices[at++] += sums[2 * lanes * row + lanes + column]
            }
          }
        }),
    })
  })
}
