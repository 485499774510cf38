import { UserError } from '../../engine/core/errors'
import { asciiAt, type ByteSource, viewOf } from '../bytes'

export interface Chunk {
  id: string
  /** Of the payload. */
  offset: number
  size: number
}

export interface Riff {
  container: string
  bigEndian: boolean
  chunks: Chunk[]
  warnings: string[]
}

const MOST_CHUNKS = 1_000_000
const FOUR_GIB = 2 ** 32
const UNKNOWN_SIZES = [0xffff_ffff, 0x8000_0000, 0x7fff_ffff]

const OTHER_FORMATS: [RegExp, string][] = [
  [/^OggS/, 'Ogg'],
  [/^ID3/, 'MP3'],
  [/^....ftyp/s, 'MP4'],
]

function refuse(source: ByteSource, head: string): never {
  if (source.size === 0) throw new UserError('the file is empty. Check that the recording or the copy finished.')
  const other = OTHER_FORMATS.find(([pattern]) => pattern.test(head))
  if (other)
    throw new UserError(`this is ${other[1]}, which is not supported. Convert it to PCM WAV, with ffmpeg or sox.`)
  throw new UserError(
    'this is not a WAV file, nor FLAC, Wave64, CAF or AIFF: it begins with none of their headers. Choose a capture.',
  )
}

/** Lists a WAV file's chunks. The size of the samples is checked against the file, since recorders often get it wrong. */
export function readRiff(source: ByteSource): Riff {
  const head = asciiAt(source.read(0, 12), 0, 12)
  if (!/^(RIFF|RIFX|RF64|BW64)....WAVE$/s.test(head)) refuse(source, head)
  const container = head.slice(0, 4)
  const bigEndian = container === 'RIFX'

  const chunkAt = (at: number): Chunk | undefined => {
    const header = source.read(at, 8)
    const id = asciiAt(header, 0, 4)
    if (header.length < 8 || !/^[\w][ -~]{3}$/.test(id)) return undefined
    return { id, offset: at + 8, size: viewOf(header).getUint32(4, !bigEndian) }
  }
  const fitsAt = (at: number): boolean => {
    const chunk = chunkAt(at)
    return !!chunk && (chunk.id === 'data' || chunk.offset + chunk.size <= source.size)
  }
  // Odd sizes should be padded, but not every writer does it.
  const after = (end: number, size: number): number => (size % 2 && (fitsAt(end + 1) || !fitsAt(end)) ? end + 1 : end)

  const warnings: string[] = []
  const trueDataSize = (offset: number, stated: number): number => {
    const available = source.size - offset
    const endsWell = (size: number): boolean => available - size < 8 || fitsAt(after(offset + size, size))
    if (stated <= available && endsWell(stated)) return stated
    if (stated === 0 || UNKNOWN_SIZES.includes(stated)) {
      warnings.push('Its header does not give its length, as after a crash or a pipe. All of the file was read.')
      return available
    }
    if (stated > available) {
      warnings.push(`It is cut short: ${stated - available} bytes of samples are missing. The rest was read.`)
      return available
    }
    if (available - stated >= FOUR_GIB) {
      warnings.push('Its length overflowed at 4 GiB in the header. All of the file was read.')
      return stated + FOUR_GIB * Math.floor((available - stated) / FOUR_GIB)
    }
    // Where the header ends the file with the samples, and more follows, it was written before they were.
    const riffEnd = 8 + viewOf(source.read(4, 4)).getUint32(0, !bigEndian)
    const isTag = /^(ID3|TAG|APE)/.test(asciiAt(source.read(offset + stated + (stated % 2), 3), 0, 3))
    if (isTag || (container.startsWith('RIF') && riffEnd > offset + stated + 1)) return stated
    warnings.push(
      `It holds ${available - stated} more bytes than its header says, as after a crash. They were read too.`,
    )
    return available
  }

  const chunks: Chunk[] = []
  let longSize: number | undefined
  for (let chunk = chunkAt(12); chunk; chunk = chunkAt(after(chunk.offset + chunk.size, chunk.size))) {
    if (chunks.length >= MOST_CHUNKS) throw new UserError(`it has over ${MOST_CHUNKS} chunks, which is the limit.`)
    if (chunk.id === 'ds64' && chunk.size >= 16 && chunk.offset + 16 <= source.size) {
      longSize = Number(viewOf(source.read(chunk.offset, 16)).getBigUint64(8, true))
    }
    if (chunk.id === 'data') {
      chunk.size = trueDataSize(chunk.offset, chunk.size === 0xffff_ffff ? (longSize ?? chunk.size) : chunk.size)
    } else chunk.size = Math.min(chunk.size, source.size - chunk.offset)
    chunks.push(chunk)
  }
  return { container, bigEndian, chunks, warnings }
}
