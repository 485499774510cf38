import type { Station } from '../engine/array/station'
import { UserError } from '../engine/core/errors'
import type { WavShape } from '../formats/capture/wav-writer'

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
  overrun(lostS?: number): void
  warn(message: string): void
  /** With the cause, unless the input simply ran out. */
  end(failure?: Error): void
}

export interface BackEnd {
  /** Fails with a `UserError` if its helper is missing. */
  list(): Promise<Device[]>
  /** Starts delivering exactly what the input asks for, or refuses. Returns how to stop. */
  open(name: string, input: Input, listener: Listener): Promise<() => void>
  /** Otherwise the sample count is compared with the clock. */
  reportsOverruns: boolean
}

export const cannotGive = ({ device, channels, sampleRateHz, encoding }: Input, offer: string): UserError =>
  new UserError(
    `${device} cannot give ${channels} channels of ${encoding} at ${sampleRateHz} Hz without converting them. It offers ${offer}.`,
  )
