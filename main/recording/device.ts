import type { Station } from '../engine/array/station'
import { UserError } from '../engine/core/errors'
import { ENCODINGS } from '../formats/capture/layout'
import type { WavShape } from '../formats/capture/wav-writer'
import type { FrameShape } from './select'

export const FORMATS = ['s16', 's24', 's32', 'f32'] as const
export type Format = (typeof FORMATS)[number]

/** What to take from which device. Samples are little-endian and interleaved. */
export interface Input extends WavShape {
  device: string
  encoding: Format
  station?: Station
}

export interface Device {
  /** What `--device` takes. */
  id: string
  description: string
  /** Where the system says. */
  channels?: number
  sampleRateHz?: number
  format?: Format
}

export interface Listener {
  /** Any number of bytes, not always whole frames. */
  data(bytes: Uint8Array): void
  /** The driver lost samples after those delivered so far. */
  overrun(leastLostS?: number): void
  warn(message: string): void
  /** With the cause, unless the input simply ran out. */
  end(failure?: Error): void
}

export interface BackEnd {
  /** Fails with a `UserError` if its helper is missing. */
  list(): Promise<Device[]>
  /** Starts delivering exactly what the input asks for, or refuses. Returns how to stop. */
  open(name: string, input: Input, listener: Listener): Promise<() => void>
  /** The shortest unreported loss that the clock can tell from the jitter of its deliveries. */
  leastLossS: number
}

export const frameShapeOf = ({ channels, encoding }: Pick<Input, 'channels' | 'encoding'>): FrameShape => ({
  channels,
  sampleBytes: ENCODINGS[encoding].bytes,
})

export const stoppedDelivering = ({ device }: Input, cause: string): UserError =>
  new UserError(`${device} stopped delivering (${cause}). Check that it is plugged in.`)

export const cannotGive = ({ device, channels, sampleRateHz, encoding }: Input, offer: string): UserError =>
  new UserError(
    `${device} cannot give ${channels} channels of ${encoding} at ${sampleRateHz} Hz without converting them. It offers ${offer}.`,
  )
