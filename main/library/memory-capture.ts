// Captures whose samples are in memory that every thread shares, and not in a file.
import { UserError } from '../engine/core/errors'
import { ENCODINGS, type Encoding, frameBytesOf, MOST_CHANNELS } from '../formats/capture/layout'
import type { Metadata } from '../formats/capture/metadata'
import type { WavShape } from '../formats/capture/wav-writer'
import { shown } from '../formats/validate'
import type { OpenCapture } from './captures'

/** The longest byte array of Node 20. */
const MOST_BYTES = 2 ** 32

export function sharedBytes(shape: WavShape, frames: number): SharedArrayBuffer {
  const bytes = frames * frameBytesOf(shape)
  if (bytes > MOST_BYTES)
    throw new UserError(
      `These samples take ${(bytes / 2 ** 30).toFixed(1)} GB, and 4 can be kept in memory. Use a file.`,
    )
  return new SharedArrayBuffer(bytes)
}

let made = 0

/** `memory` holds interleaved frames, and must not change afterwards. */
export function captureInMemory(
  name: string,
  memory: SharedArrayBuffer,
  shape: WavShape,
  metadata: Metadata,
): OpenCapture {
  const { channels, sampleRateHz, encoding } = shape
  const frames = memory.byteLength / frameBytesOf(shape)
  const extents = [{ path: name, byteOffset: 0, frames, memory }]
  return {
    layout: { sampleRateHz, frames, groups: [{ channels, encoding, bigEndian: false, extents }] },
    files: [],
    identity: `memory ${++made}`,
    summary: {
      paths: [name],
      name,
      container: 'Memory',
      encoding: ENCODINGS[encoding].name,
      channels,
      sampleRateHz,
      frames,
      durationS: frames / sampleRateHz,
      metadata,
      warnings: [],
    },
  }
}

/** Integers keep their type, and with it their zero and the full scale that shows clipping. */
const STORES = {
  s8: Int8Array,
  u8: Uint8Array,
  s16: Int16Array,
  u16: Uint16Array,
  s32: Int32Array,
  u32: Uint32Array,
  f32: Float32Array,
}
type Stored = keyof typeof STORES

/** By name, since a notebook's arrays may come from another realm. */
function storeOf(array: ArrayLike<number>): Stored {
  const name = Object.prototype.toString.call(array).slice(8, -1)
  return (Object.keys(STORES) as Stored[]).find((id) => STORES[id].name === name) ?? 'f32'
}

function checkArrays(arrays: unknown, parts: number): asserts arrays is ArrayLike<number>[] {
  const isList = (value: unknown): value is ArrayLike<unknown> =>
    typeof value === 'object' && Number.isInteger((value as ArrayLike<unknown> | null)?.length)
  if (!Array.isArray(arrays) || arrays.length === 0 || !Array.from(arrays).every(isList))
    throw new UserError('The samples must be a list of arrays, one for each channel.')
  if (parts * arrays.length > MOST_CHANNELS)
    throw new UserError(
      `There are ${arrays.length} arrays, and the limit is ${MOST_CHANNELS / parts}. Give one for each channel, not for each instant.`,
    )
  const { length } = arrays[0]
  const odd = arrays.findIndex((array) => array.length !== length)
  if (odd >= 0) throw new UserError(`Channel ${odd + 1} has ${arrays[odd].length} values, and channel 1 has ${length}.`)
  if (length === 0) throw new UserError('The arrays hold no samples.')
  if (length % parts) throw new UserError(`Each array has ${length} values, which are not whole I/Q pairs.`)
}

/** Powers of samples further than this from 1 come near the ends of a 32-bit float's range. */
const USUAL_RANGE = 2 ** 10

/** A power of two that brings samples in any unit near full scale. It rounds nothing, and no result depends on scale. */
function gainFor(arrays: ArrayLike<number>[]): number {
  let peak = 0
  for (const [channel, array] of arrays.entries()) {
    for (let i = 0; i < array.length; i++) {
      if (typeof array[i] !== 'number')
        throw new UserError(`Channel ${channel + 1} has ${shown(array[i])} at index ${i}, which is not a number.`)
      const size = Math.abs(array[i])
      if (size > peak && size < Number.POSITIVE_INFINITY) peak = size
    }
  }
  const isUsual = peak === 0 || (peak > 1 / USUAL_RANGE && peak < USUAL_RANGE)
  return isUsual ? 1 : 2 ** (-1 - Math.ceil(Math.log2(peak)))
}

/** Copies one array for each channel, or for each I/Q pair. */
export function captureOfArrays(arrays: unknown, sampleRateHz: number, isInterleavedIq: boolean): OpenCapture {
  const parts = isInterleavedIq ? 2 : 1
  checkArrays(arrays, parts)
  const stores = new Set(arrays.map(storeOf))
  if (stores.size > 1) throw new UserError('The arrays are of different types, whose scales differ. Make them alike.')
  const [store] = stores
  const gain = store === 'f32' ? gainFor(arrays) : 1
  const encoding: Encoding = store === 'u8' && isInterleavedIq ? 'cu8' : store
  const shape = { channels: parts * arrays.length, sampleRateHz, encoding }
  const frames = arrays[0].length / parts
  const memory = sharedBytes(shape, frames)
  const samples = new (STORES[store] as new (memory: SharedArrayBuffer) => Record<number, number>)(memory)
  for (let channel = 0; channel < shape.channels; channel++) {
    const array = arrays[Math.floor(channel / parts)]
    for (let from = channel % parts, to = channel; from < array.length; from += parts, to += shape.channels)
      samples[to] = gain * array[from]
  }
  return captureInMemory('The array capture', memory, shape, isInterleavedIq ? { isComplex: true } : {})
}
