import { alaw, mulaw } from 'alawmulaw'
import type { Capture, ChannelGroup, SampleFormat } from '../../engine/signal/capture'
import { viewOf } from '../bytes'
import type { FlacStream } from './flac-blocks'
import { withLags } from './lags'
import { type CaptureLayout, type Encoding, frameBytesOf, type StoredGroup } from './layout'
import { acrossGaps } from './timeline'

/** Fills `into` from a file, or from what its FLAC stream decodes to. */
export type ReadInto = (path: string, byteOffset: number, into: Uint8Array, flac?: FlacStream) => void

interface Decoding extends Omit<SampleFormat, 'bigEndian'> {
  /** For encodings that the engine does not read itself: one stored sample as a float. */
  toFloat?(view: DataView, index: number, bigEndian: boolean): number
}

const DECODINGS: Record<Encoding, Decoding> = {
  u8: { kind: 'unsigned', bytes: 1 },
  // Read about 128, the half step would be a tone at 0 Hz that is alike on every channel, as if from overhead.
  cu8: { kind: 'float', bytes: 4, toFloat: (view, index) => view.getUint8(index) / 127.5 - 1 },
  s8: { kind: 'signed', bytes: 1 },
  alaw: { kind: 'float', bytes: 4, toFloat: (view, index) => alaw.decodeSample(view.getUint8(index)) / 32_768 },
  mulaw: { kind: 'float', bytes: 4, toFloat: (view, index) => mulaw.decodeSample(view.getUint8(index)) / 32_768 },
  u16: { kind: 'unsigned', bytes: 2 },
  u32: { kind: 'unsigned', bytes: 4 },
  s16: { kind: 'signed', bytes: 2 },
  s24: { kind: 'signed', bytes: 3 },
  s32: { kind: 'signed', bytes: 4 },
  f32: { kind: 'float', bytes: 4 },
  f64: { kind: 'float', bytes: 4, toFloat: (view, index, bigEndian) => view.getFloat64(8 * index, !bigEndian) },
}

/** Reads a group's frames as they are stored, across its extents. */
export function storedReader(group: StoredGroup, readInto: ReadInto): ChannelGroup['read'] {
  const frameBytes = frameBytesOf(group)
  let index = 0
  let extentStart = 0
  return (firstFrame, into) => {
    while (firstFrame < extentStart) extentStart -= group.extents[--index].frames
    for (let done = 0; done < into.length; ) {
      const frame = firstFrame + done / frameBytes
      while (frame >= extentStart + group.extents[index].frames) extentStart += group.extents[index++].frames
      const { path, byteOffset, frames, flac, memory } = group.extents[index]
      const bytes = Math.min(into.length - done, (extentStart + frames - frame) * frameBytes)
      const from = byteOffset + (frame - extentStart) * frameBytes
      if (memory) into.set(new Uint8Array(memory, from, bytes), done)
      else readInto(path, from, into.subarray(done, done + bytes), flac)
      done += bytes
    }
  }
}

function channelGroup(group: StoredGroup, readInto: ReadInto): ChannelGroup {
  const { kind, bytes, toFloat } = DECODINGS[group.encoding]
  const { channels, bigEndian } = group
  const read = storedReader(group, readInto)
  if (!toFloat) return { channels, format: { kind, bytes, bigEndian }, read }
  return {
    channels,
    format: { kind, bytes, bigEndian: false },
    read(firstFrame, into) {
      const count = into.length / 4
      const stored = new Uint8Array((count / channels) * frameBytesOf(group))
      read(firstFrame, stored)
      const [from, to] = [viewOf(stored), viewOf(into)]
      for (let i = 0; i < count; i++) to.setFloat32(4 * i, toFloat(from, i, bigEndian), true)
    },
  }
}

export function captureOf(layout: CaptureLayout, readInto: ReadInto): Capture {
  const { gaps, lags } = layout
  const stored = layout.groups.map((group) => channelGroup(group, readInto))
  const groups = gaps ? stored.map((group) => acrossGaps(group, gaps)) : stored
  if (!lags) return { ...layout, groups }
  const left = [...lags.byChannelFrames]
  const most = Math.max(...left)
  return {
    ...layout,
    groups: groups.map((group) => withLags(group, left.splice(0, group.channels), lags.frames)),
    // A gap reaches the latest channel that much sooner.
    gaps: gaps?.map(({ from, to }) => ({ from: Math.max(0, from - most), to })),
  }
}
