import * as z from 'zod'
import { type Encoding, HIGHEST_RATE_HZ, MOST_CHANNELS } from './layout'

export const RAW_TYPE_IDS = ['cu8', 'cs8', 'cs16', 'cf32', 's16', 'f32'] as const
export type RawType = (typeof RAW_TYPE_IDS)[number]

/** All little-endian, with I before Q. */
export const RAW_TYPES: Record<RawType, { encoding: Encoding; isComplex: boolean; name: string }> = {
  cu8: { encoding: 'cu8', isComplex: true, name: 'I/Q, unsigned 8-bit (rtl_sdr)' },
  cs8: { encoding: 's8', isComplex: true, name: 'I/Q, signed 8-bit (HackRF)' },
  cs16: { encoding: 's16', isComplex: true, name: 'I/Q, signed 16-bit' },
  cf32: { encoding: 'f32', isComplex: true, name: 'I/Q, 32-bit float (GNU Radio)' },
  s16: { encoding: 's16', isComplex: false, name: 'real, signed 16-bit' },
  f32: { encoding: 'f32', isComplex: false, name: 'real, 32-bit float' },
}

/** What the user says of files that have no header. */
export const rawSchema = z.strictObject({
  type: z.enum(RAW_TYPE_IDS),
  sampleRateHz: z.number().min(1).max(HIGHEST_RATE_HZ),
  /** Interleaved in each file. An I/Q pair counts as one. */
  channels: z.int().min(1).max(MOST_CHANNELS),
})

export type RawFormat = z.output<typeof rawSchema>

const OTHER_NAMES: Record<string, RawType | undefined> = { cfile: 'cf32', fc32: 'cf32', sc16: 'cs16' }

/** The type that an extension stands for by custom. */
export const rawTypeOf = (extension: string): RawType | undefined =>
  RAW_TYPE_IDS.find((id) => id === extension || id === OTHER_NAMES[extension])
