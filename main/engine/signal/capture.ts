import type { FrameGap } from '../core/gaps'

/** How one sample is stored. */
export interface SampleFormat {
  kind: 'signed' | 'unsigned' | 'float'
  bytes: 1 | 2 | 3 | 4
  bigEndian: boolean
}

/** Interleaved frames of some of a capture's channels: one file, typically. */
export interface ChannelGroup {
  channels: number
  format: SampleFormat
  /** Fills `into` with whole frames, starting at `firstFrame`. */
  read(firstFrame: number, into: Uint8Array): void
}

/** A capture as the engine sees it. Its channels are those of its groups, in order. */
export interface Capture {
  sampleRateHz: number
  frames: number
  groups: ChannelGroup[]
  /** In order. They count among the frames, and read as silence. */
  gaps?: FrameGap[]
}

export const channelCount = (capture: Capture): number =>
  capture.groups.reduce((count, group) => count + group.channels, 0)

/** A capture held in memory as interleaved floats. */
export function memoryCapture(samples: Float32Array, channels: number, sampleRateHz: number): Capture {
  const bytes = new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength)
  const read = (firstFrame: number, into: Uint8Array): void =>
    into.set(bytes.subarray(firstFrame * channels * 4, firstFrame * channels * 4 + into.length))
  return {
    sampleRateHz,
    frames: samples.length / channels,
    groups: [{ channels, format: { kind: 'float', bytes: 4, bigEndian: false }, read }],
  }
}
