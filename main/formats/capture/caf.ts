import { UserError } from '../../engine/core/errors'
import { asciiAt, type ByteSource, viewOf } from '../bytes'
import { refuseCodec, refuseWidth, SIGNED_BY_BYTES } from './apple-codecs'
import { type ChunkRules, isChunkId, listChunks, onlyChunk, plainLayout } from './chunk-list'
import { type CaptureFile, checkShape, ENCODINGS, type Encoding } from './layout'

const IS_FLOAT = 1
const IS_LITTLE_ENDIAN = 2
const EDIT_COUNT_BYTES = 4
const FLOAT_BY_BITS: Record<number, Encoding | undefined> = { 32: 'f32', 64: 'f64' }
const COMPANDED: Record<string, Encoding | undefined> = { alaw: 'alaw', ulaw: 'mulaw' }

const RULES: ChunkRules = {
  firstByte: 8,
  headerBytes: 12,
  alignBytes: 1,
  samplesId: 'data',
  preambleBytes: EDIT_COUNT_BYTES,
  parse(header) {
    const id = asciiAt(header, 0, 4)
    return isChunkId(id) ? { id, size: Number(viewOf(header).getBigInt64(4)) } : undefined
  },
}

function readDescription(bytes: Uint8Array) {
  const view = viewOf(bytes)
  const sampleRateHz = view.getFloat64(0)
  const code = asciiAt(bytes, 8, 4)
  const [flags, packetBytes, packetFrames, channels, bits] = [12, 16, 20, 24, 28].map((at) => view.getUint32(at))
  if (code !== 'lpcm' && !COMPANDED[code]) refuseCodec(code)
  checkShape(channels, sampleRateHz)
  // Samples narrower than their container sit at its top, so they read as the wider kind.
  const linear = flags & IS_FLOAT ? FLOAT_BY_BITS[bits] : SIGNED_BY_BYTES[packetBytes / channels]
  const encoding = COMPANDED[code] ?? linear
  if (!encoding && (flags & IS_FLOAT || bits > 32)) refuseWidth(bits)
  if (
    !encoding ||
    packetFrames !== 1 ||
    packetBytes !== channels * ENCODINGS[encoding].bytes ||
    bits * channels > 8 * packetBytes
  ) {
    throw new UserError(
      `its packets of ${packetBytes} bytes do not fit ${channels} channels of ${bits} bits. Its header may be damaged.`,
    )
  }
  return { channels, sampleRateHz, encoding, bigEndian: !(flags & IS_LITTLE_ENDIAN) }
}

/** Reads a Core Audio Format file's header. No samples are touched. */
export function readCaf(source: ByteSource, path: string): CaptureFile {
  const { chunks, warnings } = listChunks(source, RULES)
  const shape = readDescription(source.read(onlyChunk(chunks, 'desc', 32, 'description').offset, 32))
  const data = onlyChunk(chunks, 'data', EDIT_COUNT_BYTES, 'data')
  const layout = plainLayout(shape, path, data.offset + EDIT_COUNT_BYTES, data.size - EDIT_COUNT_BYTES)
  return { container: 'CAF', metadata: {}, warnings, layout }
}
