import { UserError } from '../../engine/core/errors'
import { asciiAt, type ByteSource, viewOf } from '../bytes'
import { readWavMetadata } from './broadcast-wav'
import { type ChunkRules, isChunkId, listChunks, onlyChunk, plainLayout } from './chunk-list'
import type { CaptureFile } from './layout'
import { readFormat } from './wav'

// A chunk is named by a GUID. For those that WAV has too, it is their WAV name and then this.
const WAVE_GUID_END = '\xf3\xac\xd3\x11\x8c\xd1\x00\xc0\x4f\x8e\xdb\x8a'
const HEADER_BYTES = 24

const RULES: ChunkRules = {
  firstByte: 40,
  headerBytes: HEADER_BYTES,
  alignBytes: 8,
  samplesId: 'data',
  preambleBytes: 0,
  parse(header) {
    const stated = Number(viewOf(header).getBigInt64(16, true))
    const id = asciiAt(header, 0, 4)
    // Writers to a pipe put the largest number that fits.
    const size = stated > Number.MAX_SAFE_INTEGER ? -1 : stated - HEADER_BYTES
    if (isChunkId(id) && asciiAt(header, 4, 12) === WAVE_GUID_END) return { id, size }
    // Quiet samples can pass for a size, but not for a GUID, whose bytes are nearly all different.
    return new Set(header.subarray(0, 16)).size > 10 ? { id: 'other', size } : undefined
  },
}

/** Reads a Sony Wave64 file's header. No samples are touched. */
export function readWave64(source: ByteSource, path: string): CaptureFile {
  if (asciiAt(source.read(24, 16), 0, 16) !== `wave${WAVE_GUID_END}`)
    throw new UserError('it begins as Wave64, but its header is cut short or damaged.')
  const { chunks, warnings } = listChunks(source, RULES)
  const format = onlyChunk(chunks, 'fmt ', 16, 'format')
  const shape = readFormat(source.read(format.offset, Math.min(format.size, 40)), false)
  const data = onlyChunk(chunks, 'data', 0, 'data')
  return {
    container: 'Wave64',
    metadata: readWavMetadata(source, chunks, shape, warnings),
    warnings,
    layout: plainLayout({ ...shape, bigEndian: false }, path, data.offset, data.size),
  }
}
