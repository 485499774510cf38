import { writeSync } from 'node:fs'
import type { BasebandPlan } from '../../engine/signal/plan'
import { emptySamples, lanesFor, recycledMemory, type Samples, sliceSamples } from '../../engine/signal/samples'
import { readFully } from '../files/read'

/**
 * Baseband already computed, in a nameless temporary file that every thread can use and that vanishes with the
 * process. Ten hours of it would not fit in memory.
 */
export interface BasebandStore {
  descriptor: number
  /** Shared between threads: 1 for each block that has been written. */
  written: Uint8Array
}

export const BLOCK_SAMPLES = 2048

const memory = recycledMemory(Float32Array)

type Read = (first: number, length: number) => Samples

/** Reads through the store, computing the blocks it lacks. Two threads may write one block: they write the same. */
export function storedReader({ descriptor, written }: BasebandStore, plan: BasebandPlan, compute: Read): Read {
  const dataBytes = 8 * lanesFor(plan.channels.length) * BLOCK_SAMPLES
  const partsOf = ({ data, marks }: Samples, block: number): [Uint8Array, number][] => [
    [new Uint8Array(data.buffer, data.byteOffset, data.byteLength), block * (dataBytes + BLOCK_SAMPLES)],
    [marks, block * (dataBytes + BLOCK_SAMPLES) + dataBytes],
  ]
  const keep = (samples: Samples, block: number): void => {
    try {
      const whole = partsOf(samples, block).every(
        ([bytes, at]) => writeSync(descriptor, bytes, 0, bytes.length, at) === bytes.length,
      )
      if (whole) Atomics.store(written, block, 1)
    } catch {
      // A full disk costs time, not the result.
    }
  }
  // Successive reads mostly fall in the same blocks.
  let last: { firstBlock: number; blocks: number; all: Samples } | undefined
  return (first, length) => {
    const firstBlock = Math.floor(first / BLOCK_SAMPLES)
    const blocks = Math.ceil((first + length) / BLOCK_SAMPLES) - firstBlock
    if (last && firstBlock >= last.firstBlock && firstBlock + blocks <= last.firstBlock + last.blocks) {
      return sliceSamples(last.all, first - last.firstBlock * BLOCK_SAMPLES, length)
    }
    const all = emptySamples(plan.rateHz, plan.channels.length, blocks * BLOCK_SAMPLES, memory)
    last = { firstBlock, blocks, all }
    for (let i = 0; i < blocks; i++) {
      const block = firstBlock + i
      const part = sliceSamples(all, i * BLOCK_SAMPLES, BLOCK_SAMPLES)
      const isKept = block >= 0 && block < written.length
      if (isKept && Atomics.load(written, block)) {
        for (const [bytes, at] of partsOf(part, block)) readFully(descriptor, at, bytes)
        continue
      }
      const fresh = compute(block * BLOCK_SAMPLES, BLOCK_SAMPLES)
      part.data.set(fresh.data)
      part.marks.set(fresh.marks)
      if (isKept) keep(part, block)
    }
    return sliceSamples(all, first - firstBlock * BLOCK_SAMPLES, length)
  }
}
