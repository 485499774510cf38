import { UserError } from '../../engine/core/errors'
import type { FrameGap } from '../../engine/core/gaps'
import type { FlacStream } from './flac-blocks'
import type { Metadata } from './metadata'

export const ENCODINGS = {
  u8: { bytes: 1, name: '8-bit PCM' },
  cu8: { bytes: 1, name: '8-bit PCM about 127.5' },
  s8: { bytes: 1, name: '8-bit PCM' },
  alaw: { bytes: 1, name: 'A-law' },
  mulaw: { bytes: 1, name: 'µ-law' },
  u16: { bytes: 2, name: '16-bit unsigned PCM' },
  u32: { bytes: 4, name: '32-bit unsigned PCM' },
  s16: { bytes: 2, name: '16-bit PCM' },
  s24: { bytes: 3, name: '24-bit PCM' },
  s32: { bytes: 4, name: '32-bit PCM' },
  f32: { bytes: 4, name: '32-bit float' },
  f64: { bytes: 8, name: '64-bit float' },
} as const

export type Encoding = keyof typeof ENCODINGS

/** A run of whole frames in a file. */
export interface Extent {
  path: string
  byteOffset: number
  frames: number
  /** If the file is compressed. The offset then counts decoded bytes. */
  flac?: FlacStream
  /** Where the frames are, if they are in no file. The path is then only a name. */
  memory?: SharedArrayBuffer
}

/** Interleaved channels, stored in one or more runs. */
export interface StoredGroup {
  channels: number
  encoding: Encoding
  bigEndian: boolean
  extents: Extent[]
}

/** A gap, and how many stored frames come before it. */
export interface StoredGap extends FrameGap {
  storedFrame: number
}

/** Where a capture's samples lie. Plain data, so that any thread can read them. */
export interface CaptureLayout {
  sampleRateHz: number
  /** With those lost in gaps. */
  frames: number
  groups: StoredGroup[]
  /** In order. Absent if nothing was lost, and until the files of a capture have been joined. */
  gaps?: StoredGap[]
  /** Where the channels start apart: how much further on each is read, and the `frames` before they were aligned. */
  lags?: { byChannelFrames: number[]; frames: number }
}

/** What a reader finds in a file's header. */
export interface CaptureFile {
  container: string
  layout: CaptureLayout
  metadata: Metadata
  warnings: string[]
}

export const MOST_CHANNELS = 256
export const HIGHEST_RATE_HZ = 100e6

export const frameBytesOf = (group: Pick<StoredGroup, 'channels' | 'encoding'>): number =>
  group.channels * ENCODINGS[group.encoding].bytes

export const channelsIn = (layout: CaptureLayout): number =>
  layout.groups.reduce((count, group) => count + group.channels, 0)

export function checkShape(channels: number, sampleRateHz: number): void {
  if (!(channels >= 1 && channels <= MOST_CHANNELS)) {
    throw new UserError(
      `it claims ${channels} channels, and 1 to ${MOST_CHANNELS} are supported. Its header may be damaged.`,
    )
  }
  if (!(sampleRateHz >= 1 && sampleRateHz <= HIGHEST_RATE_HZ)) {
    throw new UserError(
      `it claims ${sampleRateHz} samples a second, and 1 to ${HIGHEST_RATE_HZ / 1e6} million are supported. ` +
        'Its header may be damaged.',
    )
  }
}
