import { ENCODINGS, type Encoding, frameBytesOf } from './layout'

export interface WavShape {
  channels: number
  sampleRateHz: number
  encoding: Encoding
}

const LARGEST_RIFF = 0xffff_ffff
const GUID_TAIL = Buffer.from('000000001000800000aa00389b71', 'hex')

export function chunk(id: string, payload: Uint8Array): Buffer {
  const bytes = Buffer.alloc(8 + payload.length + (payload.length % 2))
  bytes.write(id, 'latin1')
  bytes.writeUInt32LE(payload.length, 4)
  bytes.set(payload, 8)
  return bytes
}

function formatChunk({ channels, sampleRateHz, encoding }: WavShape): Buffer {
  const bits = 8 * ENCODINGS[encoding].bytes
  const code = encoding.startsWith('f') ? 3 : 1
  const frameBytes = frameBytesOf({ channels, encoding })
  const payload = Buffer.alloc(40)
  payload.writeUInt16LE(0xfffe, 0)
  payload.writeUInt16LE(channels, 2)
  payload.writeUInt32LE(sampleRateHz, 4)
  payload.writeUInt32LE(Math.min(LARGEST_RIFF, sampleRateHz * frameBytes), 8)
  payload.writeUInt16LE(frameBytes, 12)
  payload.writeUInt16LE(bits, 14)
  payload.writeUInt16LE(22, 16)
  payload.writeUInt16LE(bits, 18)
  // The channel mask stays zero: antennas are not loudspeakers, and players must not remix them.
  payload.writeUInt16LE(code, 24)
  payload.set(GUID_TAIL, 26)
  return chunk('fmt ', payload)
}

/**
 * Everything before the samples. Its length does not depend on `frames`: a JUNK chunk keeps room for the sizes that
 * RF64 needs past 4 GiB (EBU Tech 3306), so a growing file's header can be rewritten in place.
 */
export function wavHeader(shape: WavShape, frames: number, metadata: Uint8Array[] = [], trailerBytes = 0): Buffer {
  const dataBytes = frames * frameBytesOf(shape)
  const header = Buffer.concat([
    Buffer.from('RIFF\0\0\0\0WAVE', 'latin1'),
    chunk('JUNK', new Uint8Array(28)),
    formatChunk(shape),
    ...metadata,
    chunk('data', new Uint8Array(0)),
  ])
  const riffBytes = header.length - 8 + dataBytes + (dataBytes % 2) + trailerBytes
  const isLong = riffBytes > LARGEST_RIFF
  header.writeUInt32LE(isLong ? LARGEST_RIFF : riffBytes, 4)
  header.writeUInt32LE(isLong ? LARGEST_RIFF : dataBytes, header.length - 4)
  if (isLong) {
    header.write('RF64', 0, 'latin1')
    header.write('ds64', 12, 'latin1')
    for (const [i, value] of [riffBytes, dataBytes, frames].entries())
      header.writeBigUInt64LE(BigInt(value), 20 + 8 * i)
  }
  return header
}

/** Floats times `gain`, as stored samples. Integers are rounded to `bits`, as a coarser converter would. */
export function encodeSamples(
  samples: Float32Array,
  gain: number,
  encoding: 's16' | 's24' | 's32' | 'f32',
  bits = 8 * ENCODINGS[encoding].bytes,
): Uint8Array {
  if (encoding === 'f32') return new Uint8Array(samples.map((sample) => sample * gain).buffer)
  const { bytes } = ENCODINGS[encoding]
  const out = new Uint8Array(bytes * samples.length)
  const fullScale = 2 ** (bits - 1)
  for (let i = 0, at = 0; i < samples.length; i++) {
    const value =
      Math.max(-fullScale, Math.min(fullScale - 1, Math.round(samples[i] * gain * fullScale))) << (8 * bytes - bits)
    for (let byte = 0; byte < bytes; byte++) out[at++] = value >> (8 * byte)
  }
  return out
}
