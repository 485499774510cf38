import { clamp } from '../core/angles'
import { allocate, bytesAt, floatsAt, kernels, put, withScratch } from '../core/kernels/wasm'
import type { Capture, ChannelGroup } from './capture'
import { CLIPPED, NOT_FINITE } from './samples'

/** Samples of up to four channels that one vector load reaches. */
interface Span {
  group: ChannelGroup
  byteOffset: number
  /** See the `decode` kernel. */
  shuffle: Uint8Array
}

function locate(capture: Capture, channel: number): { group: ChannelGroup; byteOffset: number } {
  let index = channel
  for (const group of capture.groups) {
    if (index < group.channels) return { group, byteOffset: index * group.format.bytes }
    index -= group.channels
  }
  throw new RangeError(`The capture has no channel ${channel + 1}`)
}

function planSpans(capture: Capture, quad: number[]): Span[] {
  const spans: Span[] = []
  quad.forEach((channel, lane) => {
    const { group, byteOffset } = locate(capture, channel)
    const { bytes, bigEndian, kind } = group.format
    let span = spans.find(
      (s) => s.group === group && byteOffset >= s.byteOffset && byteOffset + bytes <= s.byteOffset + 16,
    )
    if (!span) {
      span = { group, byteOffset, shuffle: new Uint8Array(32).fill(0x80, 0, 16) }
      spans.push(span)
    }
    for (let i = 0; i < bytes; i++) {
      span.shuffle[4 * lane + 4 - bytes + i] = byteOffset - span.byteOffset + (bigEndian ? bytes - 1 - i : i)
    }
    if (kind === 'unsigned') span.shuffle[16 + 4 * lane + 3] = 0x80
  })
  return spans
}

/** Just under the highest code, 127/128. */
const FULL_SCALE_8_BIT = 0.99
/** Just under the highest code of any converter of 11 bits or more, whatever the width of the file's samples. */
const FULL_SCALE = 0.999
/** Allows for rounding in a float that was scaled to 1. */
const ROUNDED_FULL_SCALE = 1.00001

/** Floats may pass full scale unharmed, so for them only a peak right at it suggests clipping. */
function markOf(peak: number, { format }: ChannelGroup): number {
  if (peak < 0) return NOT_FINITE
  return peak >= (format.bytes === 1 ? FULL_SCALE_8_BIT : FULL_SCALE) && peak <= ROUNDED_FULL_SCALE ? CLIPPED : 0
}

export interface Decoder {
  /** Reads frames from the capture. Beyond either end the last one repeats, so that a DC offset makes no click. */
  load(firstFrame: number, count: number): void
  /** Decodes loaded frames of one quad to vectors at `output`, and returns their marks. */
  decode(quad: number, firstFrame: number, count: number): number
  /** The same for every quad, of signed 16-bit samples within the capture, which stay whole. Each goes to `pairsOf`. */
  pairUp(firstFrame: number, pairs: number): number
  pairsOf(quad: number, pairs: number): number
  output: number
}

/** Turns stored frames into float vectors, for quads of channels counted from 0. Lives in the caller's scratch. */
export function createDecoder(
  capture: Capture,
  quads: number[][],
  maxLoadFrames: number,
  maxPairedFrames = 0,
): Decoder {
  const buffers: { group: ChannelGroup; frameBytes: number; address: number }[] = []
  const spans = quads.map((quad) =>
    planSpans(capture, quad).map(({ group, byteOffset, shuffle }) => {
      const frameBytes = group.channels * group.format.bytes
      let buffer = buffers.find((one) => one.group === group)
      if (!buffer) {
        buffer = { group, frameBytes, address: allocate(maxLoadFrames * frameBytes) }
        buffers.push(buffer)
      }
      return { group, frameBytes, source: buffer.address + byteOffset, shuffle: put(shuffle) }
    }),
  )
  const channels = quads.flat()
  const areAdjacent =
    buffers.length === 1 &&
    !buffers[0].group.format.bigEndian &&
    channels.every((channel, i) => channel === channels[0] + i && quads[i >> 2][i & 3] === channel)
  const output = allocate(Math.max(16 * maxLoadFrames, (quads.length + 1) * (8 * maxPairedFrames + 64)))
  const pairsOf = (quad: number, pairs: number): number => output + quad * (16 * pairs + 64)
  const held = (frame: number): number => clamp(frame, 0, capture.frames - 1)
  let loadedFrom = 0
  return {
    output,
    load(firstFrame, count) {
      loadedFrom = held(firstFrame)
      const frames = held(firstFrame + count - 1) - loadedFrom + 1
      for (const { group, frameBytes, address } of buffers)
        group.read(loadedFrom, bytesAt(address, frames * frameBytes))
    },
    decode(quad, firstFrame, count) {
      const from = held(firstFrame)
      const frames = held(firstFrame + count - 1) - from + 1
      const start = clamp(from - firstFrame, 0, count - 1)
      let marks = 0
      for (let index = 0; index < spans[quad].length; index++) {
        const { group, frameBytes, source, shuffle } = spans[quad][index]
        const at = source + (from - loadedFrom) * frameBytes
        const isFloat = group.format.kind === 'float' ? 1 : 0
        marks |= markOf(
          kernels.decode(at, frameBytes, frames, shuffle, isFloat, output + 16 * start, index ? 0 : 1),
          group,
        )
      }
      if (frames < count) {
        const vectors = floatsAt(output, 4 * count)
        for (let i = 4 * start - 1; i >= 0; i--) vectors[i] = vectors[i + 4]
        for (let i = 4 * (start + frames); i < 4 * count; i++) vectors[i] = vectors[i - 4]
      }
      return marks
    },
    pairsOf,
    pairUp(firstFrame, pairs) {
      let marks = 0
      for (let quad = 0; quad < quads.length; quad += areAdjacent ? 2 : 1) {
        const out = pairsOf(quad, pairs)
        for (let index = 0; index < spans[quad].length; index++) {
          const { group, frameBytes, source, shuffle } = spans[quad][index]
          const at = source + (firstFrame - loadedFrom) * frameBytes
          const peak = areAdjacent
            ? kernels.pairUpAdjacent(at, frameBytes, pairs, channels.length - 4 * quad, out, pairsOf(quad + 1, pairs))
            : kernels.pairUp(at, frameBytes, pairs, shuffle, out, index ? 0 : 1)
          marks |= markOf(peak, group)
        }
      }
      return marks
    },
  }
}

export function inQuads(channels: number[]): number[][] {
  return Array.from({ length: Math.ceil(channels.length / 4) }, (_, i) => channels.slice(4 * i, 4 * i + 4))
}

/** The unprocessed samples of some channels, counted from 0, with full scale at 1. */
export function readChannels(capture: Capture, channels: number[], firstFrame: number, count: number): Float32Array[] {
  if (count < 1) return channels.map(() => new Float32Array(0))
  return withScratch(() => {
    const quads = inQuads(channels)
    const decoder = createDecoder(capture, quads, count)
    decoder.load(firstFrame, count)
    return quads.flatMap((quad, index) => {
      decoder.decode(index, firstFrame, count)
      const vectors = floatsAt(decoder.output, 4 * count)
      return quad.map((_, lane) => {
        const samples = new Float32Array(count)
        for (let i = 0; i < count; i++) samples[i] = vectors[4 * i + lane]
        return samples
      })
    })
  })
}
