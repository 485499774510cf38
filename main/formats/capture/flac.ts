import { UserError } from '../../engine/core/errors'
import { asciiAt, type ByteSource, viewOf } from '../bytes'
import { readWavMetadata } from './broadcast-wav'
import { type Block, blockFinder, endOf, type FlacStream, headerAt, MOST_HEADER_BYTES } from './flac-blocks'
import { type CaptureFile, checkShape, type Encoding } from './layout'
import type { Chunk } from './riff'

const STREAM_INFO = 0
const APPLICATION = 2
const MOST_METADATA_BLOCKS = 10_000
/** The decoder takes no more at once. */
const MOST_BLOCK_BYTES = 520_000
/** How far from the end the last sound block is looked for. */
const MOST_TAIL_BYTES = 16 * 2 ** 20
const ORDER_PROBES = 16

/** As WAV would hold them. The decoder gives 32-bit floats, which cannot carry more than 24 bits exactly. */
const ENCODING_BY_BITS: Record<number, Encoding | undefined> = { 8: 'u8', 12: 's16', 16: 's16', 20: 's24', 24: 's24' }

/** Where the FLAC stream begins, after any ID3 tag, if the file holds one. */
export function flacStartIn(source: ByteSource): number | undefined {
  const head = source.read(0, 10)
  const tagBytes = head.subarray(6).reduce((size, byte) => 128 * size + (byte & 127), 0) + (head[5] & 16 ? 20 : 10)
  const start = asciiAt(head, 0, 3) === 'ID3' ? tagBytes : 0
  return asciiAt(source.read(start, 4), 0, 4) === 'fLaC' ? start : undefined
}

function readStreamInfo(bytes: Uint8Array) {
  if (bytes.length < 38 || (bytes[0] & 127) !== STREAM_INFO)
    throw new UserError('its FLAC header is cut short or damaged, so the samples cannot be read.')
  const view = viewOf(bytes.subarray(4))
  const packed = view.getUint32(10)
  return {
    mostBlockFrames: view.getUint16(2),
    sampleRateHz: packed >>> 12,
    channels: ((packed >> 9) & 7) + 1,
    bits: ((packed >> 4) & 31) + 1,
    statedFrames: (packed & 15) * 2 ** 32 + view.getUint32(14),
  }
}

/** Finds where the audio begins, and the WAV chunks that `flac --keep-foreign-metadata` kept. */
function walkMetadata(source: ByteSource, start: number): { firstByte: number; chunks: Chunk[] } {
  const chunks: Chunk[] = []
  for (let [at, count] = [start, 0]; count < MOST_METADATA_BLOCKS; count++) {
    const head = source.read(at, 16)
    const end = head.length < 4 ? Number.POSITIVE_INFINITY : at + 4 + (viewOf(head).getUint32(0) & 0xff_ffff)
    if (end > source.size) throw new UserError('it ends within its FLAC header, so it is cut short or damaged.')
    if ((head[0] & 127) === APPLICATION && end >= at + 16 && asciiAt(head, 4, 4) === 'riff') {
      const size = Math.min(viewOf(head).getUint32(12, true), end - at - 16)
      chunks.push({ id: asciiAt(head, 8, 4), offset: at + 16, size })
    }
    if (head[0] & 128) return { firstByte: end, chunks }
    at = end
  }
  throw new UserError(`it has over ${MOST_METADATA_BLOCKS} metadata blocks, which is the limit.`)
}

/** Where the audio ends, before any ID3v1 and APE tags. */
function audioEndIn(source: ByteSource, firstByte: number): number {
  const before = (end: number, bytes: number): Uint8Array =>
    end - bytes >= firstByte ? source.read(end - bytes, bytes) : new Uint8Array(0)
  const end = source.size - (asciiAt(before(source.size, 128), 0, 3) === 'TAG' ? 128 : 0)
  const footer = before(end, 32)
  if (asciiAt(footer, 0, 8) !== 'APETAGEX') return end
  return Math.max(firstByte, end - viewOf(footer).getUint32(12, true) - (footer[23] & 128 ? 32 : 0))
}

function lastBlockOf(source: ByteSource, stream: FlacStream): Block {
  const { firstBetween } = blockFinder(source, stream)
  const leastByte = Math.max(stream.firstByte, stream.endByte - MOST_TAIL_BYTES)
  for (let toByte = stream.endByte; toByte > leastByte; toByte -= stream.mostBlockBytes) {
    let last = firstBetween(Math.max(leastByte, toByte - stream.mostBlockBytes), toByte)
    if (!last) continue
    for (let next: Block | undefined = last; next; next = firstBetween(endOf(next), toByte)) last = next
    return last
  }
  throw new UserError(
    `it has no whole FLAC frame${leastByte > stream.firstByte ? ` in its last ${MOST_TAIL_BYTES / 2 ** 20} MB` : ''}. ` +
      `It is cut short or damaged, or its frames are over the limit of ${MOST_BLOCK_BYTES / 1000} kB.`,
  )
}

/** Bisection would mix up streams that were joined byte for byte, in which time starts again. */
function isInOrder(source: ByteSource, stream: FlacStream, last: Block): boolean {
  const { firstBetween } = blockFinder(source, stream)
  let [reachedByte, reachedFrame] = [stream.firstByte, 0]
  for (let probe = 0; probe < ORDER_PROBES; probe++) {
    const evenByte = stream.firstByte + Math.floor(((last.byteOffset - stream.firstByte) * probe) / ORDER_PROBES)
    const fromByte = Math.max(reachedByte, evenByte)
    const block = firstBetween(fromByte, Math.min(last.byteOffset, fromByte + stream.mostBlockBytes))
    if (!block) continue
    if (block.firstFrame < reachedFrame) return false
    reachedByte = endOf(block)
    reachedFrame = block.firstFrame + block.frames
  }
  return last.firstFrame >= reachedFrame
}

/** Reads a FLAC file's header, and enough of its blocks to know its true length. Nothing is decoded. */
export function readFlac(source: ByteSource, path: string, start: number): CaptureFile {
  const { mostBlockFrames, statedFrames, ...shape } = readStreamInfo(source.read(start + 4, 38))
  const { channels, sampleRateHz, bits } = shape
  checkShape(channels, sampleRateHz)
  const encoding = ENCODING_BY_BITS[bits]
  if (!encoding)
    throw new UserError(`it is ${bits}-bit FLAC, and 8, 12, 16, 20 and 24 bits are supported. Convert it to WAV.`)
  const { firstByte, chunks } = walkMetadata(source, start + 4)
  const first = headerAt(source.read(firstByte, MOST_HEADER_BYTES), 0, shape)
  if (!first)
    throw new UserError('its first FLAC frame is missing or does not match its header. It is cut short or damaged.')

  // An encoder stores a block plainly rather than let it grow, so twice its plain size is ample.
  const plainBytes = Math.ceil((Math.max(mostBlockFrames, first.frames) * channels * bits) / 8)
  const whole: FlacStream = {
    ...shape,
    ...(first.isFixed && { fixedBlockFrames: first.frames }),
    mostBlockBytes: Math.min(MOST_BLOCK_BYTES, 2 * plainBytes + 1024),
    originFrame: first.number * (first.isFixed ? first.frames : 1),
    firstByte,
    endByte: audioEndIn(source, firstByte),
  }
  const last = lastBlockOf(source, whole)
  const frames = last.firstFrame + last.frames
  if (!isInOrder(source, whole, last) || (statedFrames > 0 && frames > statedFrames)) {
    throw new UserError(
      'its FLAC frames do not run in order up to the length in its header. It is damaged, or is several files ' +
        'joined byte for byte: open those instead.',
    )
  }

  const warnings: string[] = []
  const seconds = (count: number): string => `${Number((count / sampleRateHz).toPrecision(6))} s`
  if (whole.originFrame > 0)
    warnings.push(`It begins ${seconds(whole.originFrame)} into the stream it was cut from. Times count from there.`)
  if (statedFrames === 0)
    warnings.push('Its header does not give its length, as after a crash or a pipe. Every whole FLAC frame was read.')
  else if (whole.originFrame + frames < statedFrames) {
    const missing = seconds(statedFrames - whole.originFrame - frames)
    warnings.push(`It is cut short or its end is damaged: ${missing} of samples are missing. The rest was read.`)
  }
  const extents = [{ path, byteOffset: 0, frames, flac: { ...whole, endByte: endOf(last) } }]
  return {
    container: 'FLAC',
    metadata: readWavMetadata(source, chunks, { channels, sampleRateHz, encoding }, warnings),
    warnings,
    layout: { sampleRateHz, frames, groups: [{ channels, encoding, bigEndian: false, extents }] },
  }
}
