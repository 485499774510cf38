// Wave64, CAF and AIFF are each a list of chunks, one of which holds the samples.
import { UserError } from '../../engine/core/errors'
import { asciiAt, type ByteSource } from '../bytes'
import { type CaptureLayout, frameBytesOf, type StoredGroup } from './layout'
import type { Chunk } from './riff'

const MOST_CHUNKS = 10_000

export interface ChunkRules {
  firstByte: number
  headerBytes: number
  alignBytes: number
  samplesId: string
  /** What the chunk of samples holds before them. */
  preambleBytes: number
  /** The size is the payload's, and negative if the writer did not know it. Nothing, if this is no chunk. */
  parse(header: Uint8Array): { id: string; size: number } | undefined
}

export const isChunkId = (id: string): boolean => /^[\w(][ -~]{3}$/.test(id)

/** libsndfile, which sox uses, cannot go back in a pipe: it writes the whole header again before and after the samples. */
function withoutRepeatedHeaders(source: ByteSource, chunk: Chunk, preambleBytes: number): Chunk {
  const repeatBytes = chunk.offset + preambleBytes
  const signatureAt = (at: number): string => asciiAt(source.read(at, 16), 0, 16)
  let { offset, size } = chunk
  const isRepeatAt = (at: number): boolean => size - preambleBytes >= repeatBytes && signatureAt(at) === signatureAt(0)
  for (let count = 0; count < MOST_CHUNKS && isRepeatAt(offset + preambleBytes); count++) {
    offset += repeatBytes
    size -= repeatBytes
  }
  if (isRepeatAt(offset + size - repeatBytes)) size -= repeatBytes
  return { ...chunk, offset, size }
}

/** Lists the chunks. The size of the samples is checked against the file, and there is a warning if it was wrong. */
export function listChunks(source: ByteSource, rules: ChunkRules): { chunks: Chunk[]; warnings: string[] } {
  const { headerBytes, alignBytes, samplesId } = rules
  const chunkAt = (at: number): Chunk | undefined => {
    const header = at + headerBytes <= source.size ? rules.parse(source.read(at, headerBytes)) : undefined
    return header && { ...header, offset: at + headerBytes }
  }
  const fitsAt = (at: number): boolean => {
    const chunk = chunkAt(at)
    return !!chunk && chunk.size >= 0 && chunk.offset + chunk.size <= source.size
  }
  // Not every writer pads.
  const after = ({ offset, size }: Chunk): number => {
    const padded = Math.ceil((offset + size) / alignBytes) * alignBytes
    return fitsAt(padded) || !fitsAt(offset + size) ? padded : offset + size
  }
  const warnings: string[] = []
  const trueSize = (chunk: Chunk): number => {
    const { offset, size } = chunk
    const available = source.size - offset
    if (size > available) {
      warnings.push(`It is cut short: ${size - available} bytes of samples are missing. The rest was read.`)
      return available
    }
    if (size >= rules.preambleBytes) {
      const next = after(chunk)
      if (source.size - next < headerBytes || fitsAt(next)) return size
      if (/^(ID3|TAG|APE)/.test(asciiAt(source.read(next, 3), 0, 3))) return size
    }
    warnings.push(
      size <= rules.preambleBytes
        ? 'Its header does not give its length, as after a crash or a pipe. All of the file was read.'
        : `It holds ${available - size} more bytes than its header says, as after a crash. They were read too.`,
    )
    return available
  }

  const chunks: Chunk[] = []
  for (let chunk = chunkAt(rules.firstByte); chunk; chunk = chunkAt(after(chunk))) {
    if (chunks.length >= MOST_CHUNKS) throw new UserError(`it has over ${MOST_CHUNKS} chunks, which is the limit.`)
    if (chunk.id === samplesId) {
      chunk.size = trueSize(chunk)
      chunks.push(withoutRepeatedHeaders(source, chunk, rules.preambleBytes))
    } else if (chunk.size < 0) break
    else chunks.push({ ...chunk, size: Math.min(chunk.size, source.size - chunk.offset) })
  }
  return { chunks, warnings }
}

/** The one chunk of a kind that a file must have. */
export function onlyChunk(chunks: Chunk[], id: string, leastBytes: number, name: string): Chunk {
  const [chunk, second] = chunks.filter((found) => found.id === id)
  if (!chunk) throw new UserError(`it has no ${name} chunk, so the samples cannot be read. The file is damaged.`)
  if (second) throw new UserError(`it has more than one ${name} chunk, where one is allowed. The file is damaged.`)
  if (chunk.size < leastBytes) throw new UserError(`its ${name} chunk is cut short, so the samples cannot be read.`)
  return chunk
}

/** Of samples that lie in one run. */
export function plainLayout(
  { sampleRateHz, ...group }: Omit<StoredGroup, 'extents'> & { sampleRateHz: number },
  path: string,
  byteOffset: number,
  bytes: number,
): CaptureLayout {
  const frames = Math.floor(bytes / frameBytesOf(group))
  return { sampleRateHz, frames, groups: [{ ...group, extents: [{ path, byteOffset, frames }] }] }
}
