// A short-time spectrum. Frames overlap by half under a taper whose squares then add to one, so a sum over all the
// cells is the sum over the samples, `REDUNDANCY` times over. Cells go frame by frame, each from −rate/2 upward.
import { allocate, doublesAt, floatsAt, kernels, put, putDoubles, putTable, withScratch } from '../core/kernels/wasm'
import { memoize } from '../core/memoize'
import { createReader } from './dc'
import type { BasebandPlan } from './plan'
import type { Samples } from './samples'
import { fftTables } from './spectrum'

/** Vorbis's window, whose sidelobes fall by 18 dB an octave. White noise has the same power in a cell as in a sample. */
const taperOf = memoize((size: number): Float32Array => {
  const taper = new Float32Array(size)
  for (let i = 0; i < size; i++)
    taper[i] = Math.sqrt(2 / size) * Math.sin((Math.PI / 2) * Math.sin((Math.PI * (i + 0.5)) / size) ** 2)
  return taper
})

/** The bin at each place that the transform leaves one. */
const binsByPlace = memoize((size: number): Uint32Array => {
  const bins = new Uint32Array(size)
  fftTables(size).order.forEach((place, bin) => {
    bins[place] = bin
  })
  return bins
})

/** How samples are cut into frames of one size. */
export interface Framing {
  samples: Samples
  size: number
  frames: number
  /** The middle of a frame, in samples. */
  centreOf(frame: number): number
  /** Where given, the converter's offset is left out. */
  plan?: BasebandPlan
}

export function framingOf(samples: Samples, size: number, plan?: BasebandPlan): Framing {
  const hop = size / 2
  const frames = Math.max(0, Math.floor(samples.length / hop) - 1)
  const first = (samples.length - (frames + 1) * hop) >> 1
  return { samples, size, frames, centreOf: (frame) => first + (frame + 1) * hop, plan }
}

/** See `assembly/cells.ts`. */
const BLOCK_FRAMES = 16

/** Transforms a block of frames at a time in the caller's scratch, so that it is used while it is in the cache. */
function eachBlock(
  { samples, size, frames, centreOf, plan }: Framing,
  use: (block: number, order: number, frame: number) => void,
  isWanted?: (frame: number, count: number) => boolean,
): void {
  const { inputs, lanes } = samples
  const read = createReader(samples, ((BLOCK_FRAMES + 1) * size) / 2, plan)
  const taper = putTable(taperOf(size))
  const twiddles = putTable(fftTables(size).twiddles)
  const order = putTable(binsByPlace(size))
  const block = allocate(4 * inputs * (32 * size + 64))
  for (let frame = 0; frame < frames; frame += BLOCK_FRAMES) {
    const count = Math.min(BLOCK_FRAMES, frames - frame)
    if (isWanted && !isWanted(frame, count)) continue
    const from = read(centreOf(frame) - size / 2, ((count + 1) * size) / 2)
    kernels.blockSpectra(from, 4 * lanes, inputs, count, size, taper, twiddles, block)
    use(block, order, frame)
  }
}

/** Each cell's power, summed over the inputs with a weight for each. */
export function cellPowers(framing: Framing, inputWeights: Float32Array): Float32Array {
  const { samples, size, frames } = framing
  return withScratch(() => {
    const weights = put(inputWeights)
    const out = allocate(4 * size * (frames + BLOCK_FRAMES))
    eachBlock(framing, (block, order, frame) =>
      kernels.blockPowers(block, samples.inputs, size, order, weights, out + 4 * size * frame),
    )
    return floatsAt(out, size * frames).slice()
  })
}

export interface CellOptions {
  /** One for each cell. All are 1 without. */
  weights?: Float32Array
  /** Four rows to add to, as the kernel `addMoments` does. */
  moments?: Float64Array
  /** The time that the moments give to the first sample. */
  startS?: number
  /** The bins whose matrices are wanted, if not all. */
  only?: { from: number; to: number }
}

/** Adds to each bin's matrix the sum of weight·x·xᴴ over its frames. */
export function addCells(
  framing: Framing,
  matrices: Float64Array,
  { weights, moments, startS = 0, only }: CellOptions = {},
): void {
  const { samples, size, frames, centreOf } = framing
  const { inputs, rateHz } = samples
  withScratch(() => {
    const out = putDoubles(matrices)
    const momentsAt = moments ? putDoubles(moments) : 0
    const weightsAt = weights ? allocate(4 * size * (frames + BLOCK_FRAMES)) : 0
    if (weights)
      floatsAt(weightsAt, size * (frames + BLOCK_FRAMES))
        .fill(0, weights.length)
        .set(weights)
    eachBlock(
      framing,
      (block, order, frame) => {
        if (weights) kernels.weighBlock(block, inputs, size, order, weightsAt + 4 * size * frame)
        if (moments)
          kernels.addMoments(
            block,
            inputs,
            size,
            order,
            startS + centreOf(frame) / rateHz,
            size / 2 / rateHz,
            momentsAt,
          )
        kernels.addCovariance(block, inputs, size, order, only?.from ?? 0, only?.to ?? size, out)
      },
      weights && ((frame, count) => hasAny(weights, size * frame, size * (frame + count))),
    )
    matrices.set(doublesAt(out, matrices.length))
    moments?.set(doublesAt(momentsAt, moments.length))
  })
}

function hasAny(values: Float32Array, from: number, to: number): boolean {
  for (let i = from; i < to; i++) if (values[i] !== 0) return true
  return false
}
