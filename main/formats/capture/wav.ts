import { UserError } from '../../engine/core/errors'
import { type ByteSource, viewOf } from '../bytes'
import { readWavMetadata } from './broadcast-wav'
import { type CaptureFile, checkShape, type Encoding, frameBytesOf } from './layout'

import { readRiff } from './riff'

const PCM = 1
const FLOAT = 3
const A_LAW = 6
const MU_LAW = 7
const EXTENSIBLE = 0xfffe

const BY_WIDTH: Record<number, Record<number, Encoding | undefined> | undefined> = {
  [PCM]: { 1: 'u8', 2: 's16', 3: 's24', 4: 's32' },
  [FLOAT]: { 4: 'f32', 8: 'f64' },
  [A_LAW]: { 1: 'alaw' },
  [MU_LAW]: { 1: 'mulaw' },
}

const CODEC_NAMES: Record<number, string | undefined> = {
  2: 'Microsoft ADPCM',

  17: 'IMA ADPCM',
  49: 'GSM 6.10',
  80: 'MPEG audio',
  85: 'MP3',
  255: 'AAC',
  8192: 'AC-3',
  61868: 'FLAC',
}

/** Reads a format chunk, which Wave64 has too. */
export function readFormat(bytes: Uint8Array, bigEndian: boolean) {
  if (bytes.length < 16) throw new UserError('its format chunk is cut short, so the samples cannot be read.')
  const view = viewOf(bytes)
  const word = (offset: number): number => view.getUint16(offset, !bigEndian)
  const code = word(0) === EXTENSIBLE && bytes.length >= 28 ? view.getUint32(24, !bigEndian) & 0xffff : word(0)
  const channels = word(2)
  const sampleRateHz = view.getUint32(4, !bigEndian)
  const widths = BY_WIDTH[code]
  if (!widths) {
    const name = CODEC_NAMES[code] ?? `format 0x${code.toString(16).padStart(4, '0')}`
    throw new UserError(`its samples are coded as ${name}, which is not supported. Record or convert to PCM or float.`)
  }
  checkShape(channels, sampleRateHz)
  // Samples may sit in wider containers than their bits need, which only the frame size reveals.
  const leastBytes = Math.ceil(word(14) / 8)
  const containerBytes = word(12) / channels
  const encoding = widths[Number.isInteger(containerBytes) && containerBytes > leastBytes ? containerBytes : leastBytes]
  if (!encoding) {
    throw new UserError(`its ${word(14)}-bit samples are not supported. Convert it to 8 to 32-bit PCM, or to float.`)
  }
  return { channels, sampleRateHz, encoding }
}

/** Reads a WAV file's header. No samples are touched. */
export function readWav(source: ByteSource, path: string): CaptureFile {
  const { container, bigEndian, chunks, warnings } = readRiff(source)
  const format = chunks.find((chunk) => chunk.id === 'fmt ')
  if (!format) throw new UserError('it has no format chunk, so the samples cannot be read. The file is damaged.')
  const { channels, sampleRateHz, encoding } = readFormat(
    source.read(format.offset, Math.min(format.size, 40)),
    bigEndian,
  )
  const frameBytes = frameBytesOf({ channels, encoding })
  const extents = chunks
    .filter((chunk) => chunk.id === 'data')
    .map((chunk) => ({ path, byteOffset: chunk.offset, frames: Math.floor(chunk.size / frameBytes) }))
  if (extents.length === 0) throw new UserError('it has no data chunk, so it holds no samples. The file is damaged.')
  const frames = extents.reduce((total, extent) => total + extent.frames, 0)
  const metadata = readWavMetadata(source, chunks, { channels, sampleRateHz, encoding }, warnings)
  return {
    container,
    metadata,
    warnings,
    layout: { sampleRateHz, frames, groups: [{ channels, encoding, bigEndian, extents }] },
  }
}
