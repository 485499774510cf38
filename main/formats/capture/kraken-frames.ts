// The frames of KrakenSDR's acquisition software, heimdall_daq_fw: a header, then each channel's samples in turn.
import { UserError } from '../../engine/core/errors'
import { type ByteSource, viewOf } from '../bytes'

const SYNC_WORD = 0x2bf7b95a
const HEADER_BYTES = 1024
/** The rest of a header is reserved. */
const USED_HEADER_BYTES = 252
export const KRAKEN_SAMPLE_BYTES = 8
/** A header has room for this many gains. */
const MOST_RECEIVERS = 32
/** A day, at the usual frame length. */
export const MOST_KRAKEN_FRAMES = 200_000
const [DATA_TYPE, CALIBRATION_TYPE] = [0, 3]

export interface KrakenFrame {
  path: string
  /** Of its samples. */
  byteOffset: number
  /** A dummy is any frame that holds nothing of use, such as a test ramp. */
  kind: 'data' | 'calibration' | 'dummy'
  receivers: number
  /** For each receiver. */
  samples: number
  sampleRateHz: number
  centreHz: number
  stampMs: number
  index: number
  isAligned: boolean
  isOverdriven: boolean
}

export interface KrakenFrames {
  frames: KrakenFrame[]
  warnings: string[]
}

const isSyncWord = (bytes: Uint8Array): boolean => bytes.length >= 4 && viewOf(bytes).getUint32(0, true) === SYNC_WORD

export const isKraken = (source: ByteSource): boolean => isSyncWord(source.read(0, 4))

function frameOf(header: Uint8Array, path: string, byteOffset: number): KrakenFrame {
  const view = viewOf(header)
  const u32 = (offset: number): number => view.getUint32(offset, true)
  const u64 = (offset: number): number => Number(view.getBigUint64(offset, true))
  const [type, samples, bits, stamp] = [u32(4), u32(64), u32(100), u64(72)]
  if (samples > 0 && bits !== 32 && bits !== 0)
    throw new UserError(`it has a frame of ${bits}-bit samples, and only 32-bit floats are supported.`)
  // A data frame with the noise source still on does not hear the antennas.
  const isData = type === DATA_TYPE && u32(248) === 0
  return {
    path,
    byteOffset,
    kind: samples === 0 ? 'dummy' : isData ? 'data' : type === CALIBRATION_TYPE ? 'calibration' : 'dummy',
    receivers: u32(28),
    samples,
    sampleRateHz: u64(56),
    centreHz: u64(40),
    // A count this small can only be of seconds.
    stampMs: stamp < 1e10 ? 1000 * stamp : stamp,
    index: u32(84),
    isAligned: u32(236) !== 0 && u32(240) !== 0,
    isOverdriven: u32(104) !== 0,
  }
}

/** Every whole frame, up to the first damage. Only the headers are read. */
export function scanKraken(source: ByteSource, path: string): KrakenFrames {
  if (!isKraken(source)) throw new UserError('this is not a KrakenSDR file: it does not begin with the sync word.')
  const frames: KrakenFrame[] = []
  const cutOff = { frames, warnings: ['Its last frame is cut off, and was left out.'] }
  for (let at = 0; at < source.size; ) {
    const header = source.read(at, USED_HEADER_BYTES)
    if (header.length >= 4 && !isSyncWord(header)) {
      // Bytes lost from the frame before would have moved its channels.
      frames.pop()
      return { frames, warnings: [`It is damaged near byte ${at}. The frame there and all after it were left out.`] }
    }
    if (at + HEADER_BYTES > source.size) return cutOff
    if (frames.length === MOST_KRAKEN_FRAMES)
      throw new UserError(`it has over ${MOST_KRAKEN_FRAMES} frames, the limit.`)
    const frame = frameOf(header, path, at + HEADER_BYTES)
    if (frame.samples > 0 && !(frame.receivers >= 1 && frame.receivers <= MOST_RECEIVERS))
      throw new UserError(`a frame claims ${frame.receivers} channels, and 1 to ${MOST_RECEIVERS} are possible.`)
    at = frame.byteOffset + frame.receivers * frame.samples * KRAKEN_SAMPLE_BYTES
    if (at > source.size) return cutOff
    frames.push(frame)
  }
  return { frames, warnings: [] }
}
