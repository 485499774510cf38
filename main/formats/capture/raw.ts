import { UserError } from '../../engine/core/errors'
import { asciiAt, type ByteSource, viewOf } from '../bytes'
import { extensionOf } from './extensions'
import { flacStartIn } from './flac'
import { isKraken } from './kraken-frames'
import { type CaptureFile, frameBytesOf, MOST_CHANNELS } from './layout'
import { RAW_TYPES, type RawFormat, rawTypeOf } from './raw-format'

const SIGNATURE = /^((RIFF|RIFX|RF64|BW64)....WAVE|riff\.\x91|fLaC|caff\0|FORM....AIF[FC]|.{257}ustar)/s

/** Whether a file begins as a known container does. Read as samples, its header would shift the channels. */
export const hasHeader = (source: ByteSource): boolean =>
  SIGNATURE.test(asciiAt(source.read(0, 262), 0, 262)) || isKraken(source) || flacStartIn(source) !== undefined

const [PROBES, PROBE_BYTES] = [8, 1024]

/** A few pieces from all through the file, each starting on a sample. */
const probesOf = ({ size, read }: ByteSource): Uint8Array[] =>
  Array.from({ length: PROBES }, (_, i) => read(4 * Math.floor((size * i) / PROBES / 4), PROBE_BYTES))

/** Integers read as floats are often absurdly large or small, which a receiver's samples never are. */
function couldBeFloats(source: ByteSource): boolean {
  const sizes = probesOf(source).flatMap((bytes) =>
    Array.from({ length: bytes.length >> 2 }, (_, i) => Math.abs(viewOf(bytes).getFloat32(4 * i, true))),
  )
  const absurd = sizes.filter((size) => (size > 0 && size < 1e-36) || (size > 1e20 && Number.isFinite(size)))
  return absurd.length <= sizes.length / 20
}

/** With the wrong sign, small samples wrap round to full scale. */
function hasOtherSign(source: ByteSource, isSigned: boolean): boolean {
  const bytes = probesOf(source).flatMap((probe) => [...probe])
  const nearMiddle = bytes.filter((byte) => byte >= 64 && byte < 192).length / bytes.length
  return isSigned ? nearMiddle > 0.9 : nearMiddle < 0.1
}

/** Lays a description over a file of bare samples, and checks what little can be checked. */
export function readRaw(source: ByteSource, path: string, raw: RawFormat): CaptureFile {
  const { type, sampleRateHz } = raw
  const { encoding, isComplex } = RAW_TYPES[type]
  const channels = raw.channels * (isComplex ? 2 : 1)
  if (channels > MOST_CHANNELS)
    throw new UserError(`${raw.channels} I/Q pairs are too many. The limit is ${MOST_CHANNELS / 2}.`)
  const frameBytes = frameBytesOf({ channels, encoding })
  const frames = Math.floor(source.size / frameBytes)
  if (frames === 0) throw new UserError(`it has ${source.size} bytes, too few for one sample of every channel.`)
  if (encoding === 'f32' && !couldBeFloats(source))
    throw new UserError(`its bytes make no sense as ${type}. They may be integers, or big-endian.`)

  const warnings: string[] = []
  const spareBytes = source.size % frameBytes
  if (spareBytes > 0) {
    warnings.push(
      `Its last ${spareBytes} bytes are not a whole frame. It was cut off, or its type or number of channels is not as given.`,
    )
  }
  const named = rawTypeOf(extensionOf(path))
  if (named && RAW_TYPES[named].encoding !== encoding) warnings.push(`Its name suggests ${named}, not ${type}.`)
  if ((type === 'cu8' || type === 'cs8') && hasOtherSign(source, type === 'cs8'))
    warnings.push(
      `As ${type}, nearly every sample is close to full scale. It may be ${type === 'cu8' ? 'cs8' : 'cu8'}.`,
    )
  return {
    container: `Raw ${type}`,
    warnings,
    // Real channels may still be wired as I and Q, which is for the station to say.
    metadata: isComplex ? { isComplex } : {},
    layout: {
      sampleRateHz,
      frames,
      groups: [{ channels, encoding, bigEndian: false, extents: [{ path, byteOffset: 0, frames }] }],
    },
  }
}
