import { UserError } from '../../engine/core/errors'
import { asciiAt, type ByteSource, viewOf } from '../bytes'
import { refuseCodec, refuseWidth, SIGNED_BY_BYTES } from './apple-codecs'
import { type ChunkRules, isChunkId, listChunks, onlyChunk, plainLayout } from './chunk-list'
import { type CaptureFile, checkShape, type Encoding, frameBytesOf } from './layout'

const PREAMBLE_BYTES = 8

/** By AIFF-C's code, in lower case. Without an encoding, the stated bits give it. */
const CODINGS: Record<string, { encoding?: Encoding; isLittleEndian?: true } | undefined> = {
  none: {},
  twos: {},
  sowt: { isLittleEndian: true },
  'raw ': { encoding: 'u8' },
  in24: { encoding: 's24' },
  in32: { encoding: 's32' },
  '42ni': { encoding: 's24', isLittleEndian: true },
  '23ni': { encoding: 's32', isLittleEndian: true },
  fl32: { encoding: 'f32' },
  fl64: { encoding: 'f64' },
  alaw: { encoding: 'alaw' },
  ulaw: { encoding: 'mulaw' },
}

const RULES: ChunkRules = {
  firstByte: 12,
  headerBytes: 8,
  alignBytes: 2,
  samplesId: 'SSND',
  preambleBytes: PREAMBLE_BYTES,
  parse(header) {
    const id = asciiAt(header, 0, 4)
    const size = viewOf(header).getUint32(4)
    return isChunkId(id) ? { id, size: size === 0xffff_ffff ? -1 : size } : undefined
  },
}

/** An 80-bit IEEE 754 number. */
function extendedAt(view: DataView, at: number): number {
  const magnitude = Number(view.getBigUint64(at + 2)) * 2 ** ((view.getUint16(at) & 0x7fff) - 16_383 - 63)
  return view.getInt8(at) < 0 ? -magnitude : magnitude
}

/** Reads an AIFF or AIFF-C file's header. No samples are touched. */
export function readAiff(source: ByteSource, path: string): CaptureFile {
  const hasCodec = asciiAt(source.read(8, 4), 0, 4) === 'AIFC'
  const { chunks, warnings } = listChunks(source, RULES)
  const common = source.read(onlyChunk(chunks, 'COMM', hasCodec ? 22 : 18, 'format').offset, 22)
  const view = viewOf(common)
  const [channels, statedFrames, bits] = [view.getUint16(0), view.getUint32(2), view.getUint16(6)]
  const sampleRateHz = extendedAt(view, 8)
  const code = hasCodec ? asciiAt(common, 18, 4) : 'NONE'
  const coding = CODINGS[code.toLowerCase()] ?? refuseCodec(code)
  checkShape(channels, sampleRateHz)
  const encoding = coding.encoding ?? SIGNED_BY_BYTES[Math.ceil(bits / 8)] ?? refuseWidth(bits)
  const shape = { channels, sampleRateHz, encoding, bigEndian: !coding.isLittleEndian }

  const sound = onlyChunk(chunks, 'SSND', PREAMBLE_BYTES, 'sound')
  const preamble = viewOf(source.read(sound.offset, PREAMBLE_BYTES))
  const skippedBytes = PREAMBLE_BYTES + preamble.getUint32(0)
  if (skippedBytes > sound.size) throw new UserError('its samples are said to begin after they end. It is damaged.')
  let bytes = sound.size - skippedBytes
  // The length is stated twice. If the chunk's is right, the two may differ only by padding.
  if (warnings.length === 0) {
    const statedBytes = statedFrames * frameBytesOf(shape)
    if (statedBytes <= bytes && bytes - statedBytes <= Math.max(1, preamble.getUint32(4))) bytes = statedBytes
    else {
      warnings.push(
        `Its header gives ${statedFrames} frames, but it holds ${Math.floor(bytes / frameBytesOf(shape))}, ` +
          'so the header may be damaged. All of them were read.',
      )
    }
  }
  const layout = plainLayout(shape, path, sound.offset + skippedBytes, bytes)
  return { container: hasCodec ? 'AIFF-C' : 'AIFF', metadata: {}, warnings, layout }
}
