// Finds the blocks of a FLAC stream (RFC 9639 calls them frames, which here means one sample of each channel).
// Each states its own place in time and has a checksum, so no index is needed and damage cannot shift time.
import { memoize } from '../../engine/core/memoize'
import type { ByteSource } from '../bytes'

/** What is needed to find and check any block of a stream. */
export interface FlacStream {
  channels: number
  bits: number
  sampleRateHz: number
  /** The length of all blocks but the last, where they are numbered by block and not by frame. */
  fixedBlockFrames?: number
  mostBlockBytes: number
  /** What the first block calls its first frame. */
  originFrame: number
  firstByte: number
  endByte: number
}

export interface BlockHeader {
  /** Of the block if `isFixed`, and otherwise of its first frame. */
  number: number
  isFixed: boolean
  frames: number
  headerBytes: number
}

/** A block whose checksum holds. */
export interface Block {
  firstFrame: number
  frames: number
  byteOffset: number
  headerBytes: number
  bytes: Uint8Array
}

export const BITS_BY_CODE = [0, 8, 12, -1, 16, 20, 24, 32]
const RATES_HZ = [0, 88_200, 176_400, 192_000, 8000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000, 96_000]
export const MOST_HEADER_BYTES = 16
/** More zeros than end even a silent block of eight channels. */
const MOST_SILENT_BYTES = 40

const crcTable = memoize(
  (polynomial: number, bits: number): Uint16Array =>
    Uint16Array.from({ length: 256 }, (_, byte) => {
      let crc = byte << (bits - 8)
      for (let i = 0; i < 8; i++) crc = ((crc << 1) ^ (crc >> (bits - 1) ? polynomial : 0)) & (2 ** bits - 1)
      return crc
    }),
)

export function crc8(bytes: Uint8Array): number {
  const table = crcTable(0x07, 8)
  return bytes.reduce((crc, byte) => table[crc ^ byte], 0)
}

export function crc16(bytes: Uint8Array): number {
  const table = crcTable(0x8005, 16)
  let crc = 0
  for (let i = 0; i < bytes.length; i++) crc = ((crc & 0xff) << 8) ^ table[(crc >> 8) ^ bytes[i]]
  return crc
}

/** The header at a place, if there is a sound one that agrees with the stream. */
export function headerAt(
  bytes: Uint8Array,
  start: number,
  stream: Pick<FlacStream, 'channels' | 'bits' | 'sampleRateHz'>,
): BlockHeader | undefined {
  if (bytes[start] !== 0xff || (bytes[start + 1] & 0xfe) !== 0xf8) return undefined
  const [sizeCode, rateCode] = [bytes[start + 2] >> 4, bytes[start + 2] & 15]
  const [channelCode, bitsCode] = [bytes[start + 3] >> 4, (bytes[start + 3] >> 1) & 7]
  if (sizeCode === 0 || rateCode === 15 || channelCode > 10) return undefined
  if ((channelCode < 8 ? channelCode + 1 : 2) !== stream.channels) return undefined
  if (bitsCode !== 0 && BITS_BY_CODE[bitsCode] !== stream.bits) return undefined

  // The number is coded as UTF-8 is.
  let at = start + 4
  const ones = Math.clz32(~(bytes[at] << 24))
  if (ones === 1 || ones > 7) return undefined
  let number = bytes[at++] & (0x7f >> ones)
  for (let i = 1; i < ones; i++) {
    if (bytes[at] >> 6 !== 2) return undefined
    number = number * 64 + (bytes[at++] & 63)
  }
  const take = (count: number): number => (count === 1 ? bytes[at++] : 256 * bytes[at++] + bytes[at++])
  let frames = sizeCode === 1 ? 192 : sizeCode < 6 ? 144 << sizeCode : 1 << sizeCode
  if (sizeCode === 6 || sizeCode === 7) frames = take(sizeCode - 5) + 1
  const rateHz = rateCode < 12 ? RATES_HZ[rateCode] : take(rateCode === 12 ? 1 : 2) * [1000, 1, 10][rateCode - 12]
  if (rateCode !== 0 && rateHz !== stream.sampleRateHz) return undefined
  if (crc8(bytes.subarray(start, at)) !== bytes[at]) return undefined
  return { number, isFixed: !(bytes[start + 1] & 1), frames, headerBytes: at + 1 - start }
}

/** Finds blocks through a window on the file, whose size does not follow the file's. */
export function blockFinder(source: ByteSource, stream: FlacStream) {
  const { endByte, fixedBlockFrames } = stream
  const reachBytes = stream.mostBlockBytes + MOST_HEADER_BYTES
  let [window, windowByte]: [Uint8Array, number] = [new Uint8Array(0), 0]

  /** Enough for a block and the next one's header. */
  function bytesFrom(byteOffset: number): Uint8Array {
    const end = Math.min(byteOffset + reachBytes, endByte)
    if (byteOffset < windowByte || end > windowByte + window.length) {
      window = source.read(byteOffset, Math.min(2 * reachBytes, endByte - byteOffset))
      windowByte = byteOffset
    }
    return window.subarray(byteOffset - windowByte, end - windowByte)
  }

  function placedHeaderAt(bytes: Uint8Array, at: number) {
    const header = headerAt(bytes, at, stream)
    if (!header || header.isFixed !== (fixedBlockFrames !== undefined)) return undefined
    return { ...header, firstFrame: header.number * (fixedBlockFrames ?? 1) - stream.originFrame }
  }

  /** A block does not state its length. It ends where the next in time begins, or with the stream. */
  function at(byteOffset: number): Block | undefined {
    if (byteOffset >= endByte) return undefined
    const bytes = bytesFrom(byteOffset)
    const header = placedHeaderAt(bytes, 0)
    if (!header) return undefined
    const { firstFrame, frames, headerBytes } = header
    const isLast = byteOffset + bytes.length === endByte
    const endingAt = (end: number): Block | undefined =>
      crc16(bytes.subarray(0, end)) === 0
        ? { firstFrame, frames, byteOffset, headerBytes, bytes: bytes.subarray(0, end) }
        : undefined
    // A sync code that a damaged block repeats must not cost a checksum each time.
    let triesLeft = MOST_HEADER_BYTES
    for (let end = bytes.indexOf(0xff, headerBytes); end > 0 && triesLeft > 0; end = bytes.indexOf(0xff, end + 1)) {
      const isCutHeader = isLast && bytes.length - end < MOST_HEADER_BYTES && ((bytes[end + 1] ?? 0xf8) & 0xfe) === 0xf8
      if (!isCutHeader && placedHeaderAt(bytes, end)?.firstFrame !== firstFrame + frames) continue
      const block = endingAt(end)
      if (block) return block
      triesLeft--
    }
    // Zeros after a block, as a crash leaves, keep its checksum true and so hide where it ends.
    return isLast && bytes.subarray(-MOST_SILENT_BYTES).some(Boolean) ? endingAt(bytes.length) : undefined
  }

  /** The first sound block that begins from `fromByte` up to `toByte`. */
  function firstBetween(fromByte: number, toByte: number): Block | undefined {
    for (let byteOffset = fromByte; byteOffset < toByte; ) {
      const bytes = bytesFrom(byteOffset).subarray(0, toByte - byteOffset)
      if (bytes.length === 0) break
      for (let i = bytes.indexOf(0xff); i >= 0; i = bytes.indexOf(0xff, i + 1)) {
        const block = ((bytes[i + 1] ?? 0xf8) & 0xfe) === 0xf8 && at(byteOffset + i)
        if (block) return block
      }
      byteOffset += bytes.length
    }
    return undefined
  }

  /** The sound block that holds a frame, by bisection. */
  function holding(frame: number): Block | undefined {
    for (let [low, high] = [stream.firstByte, endByte]; low < high; ) {
      const middle = Math.floor((low + high) / 2)
      const block = firstBetween(middle, high)
      if (!block || block.firstFrame > frame) high = middle
      else if (frame < block.firstFrame + block.frames) return block
      else low = endOf(block)
    }
    return undefined
  }

  return { at, firstBetween, holding }
}

export const endOf = (block: Block): number => block.byteOffset + block.bytes.length
