import { UserError } from '../../engine/core/errors'
import type { ByteSource } from '../bytes'
import { BITS_BY_CODE, type Block, blockFinder, crc8, crc16, endOf, type FlacStream } from './flac-blocks'

/** Blocks that each stand alone, and what they must hold in all. */
export interface FlacBatch {
  blocks: Uint8Array[]
  frames: number
  channels: number
  bits: number
}

/** Gives the samples as a WAV file would hold them, or nothing if the blocks are not valid. */
export type DecodeFlac = (batch: FlacBatch) => Uint8Array | undefined

/** Decoded at once: enough to make the call worth while, and little to waste on a short read. */
const BATCH_BYTES = 256 * 1024

/**
 * The block with a header that needs no stream: the decoder never sees the stream's header, and would fill any jump
 * in the numbers with silence. The rate plays no part in decoding, so any will do.
 */
function standingAlone({ bytes, headerBytes, frames }: Block, bits: number): Uint8Array {
  const shape = (bytes[3] & 0xf0) | (BITS_BY_CODE.indexOf(bits) << 1)
  const header = Uint8Array.of(0xff, 0xf9, 0x7a, shape, 0, (frames - 1) >> 8, (frames - 1) & 0xff)
  const alone = new Uint8Array(header.length + 1 + bytes.length - headerBytes)
  alone.set([...header, crc8(header)])
  alone.set(bytes.subarray(headerBytes), header.length + 1)
  const crc = crc16(alone.subarray(0, -2))
  alone.set([crc >> 8, crc & 0xff], alone.length - 2)
  return alone
}

/** Reads from anywhere in a FLAC stream's decoded bytes. */
export function flacReader(
  source: ByteSource,
  stream: FlacStream,
  decode: DecodeFlac,
): (byteOffset: number, into: Uint8Array) => void {
  const { channels, bits, sampleRateHz } = stream
  const frameBytes = channels * Math.ceil(bits / 8)
  const finder = blockFinder(source, stream)
  let held: { firstFrame: number; frames: number; samples: Uint8Array; nextByte: number } = {
    firstFrame: 0,
    frames: 0,
    samples: new Uint8Array(0),
    nextByte: stream.firstByte,
  }

  function refuse(frame: number): never {
    throw new UserError(
      `its FLAC frames are damaged or missing at about ${(frame / sampleRateHz).toFixed(3)} s, so the samples there ` +
        'cannot be read. Use another copy of the file.',
    )
  }

  function decodeFrom(frame: number): typeof held {
    const following = frame === held.firstFrame + held.frames ? finder.at(held.nextByte) : undefined
    const first = following?.firstFrame === frame ? following : (finder.holding(frame) ?? refuse(frame))
    const { firstFrame } = first
    const blocks: Uint8Array[] = []
    let [frames, nextByte] = [0, 0]
    // Damage ahead only ends the batch: it is no failure until those samples are asked for.
    for (let block: Block | undefined = first; block?.firstFrame === firstFrame + frames; block = finder.at(nextByte)) {
      blocks.push(standingAlone(block, bits))
      frames += block.frames
      nextByte = endOf(block)
      if (frames * frameBytes >= BATCH_BYTES) break
    }
    return { firstFrame, frames, nextByte, samples: decode({ blocks, frames, channels, bits }) ?? refuse(frame) }
  }

  return (byteOffset, into) => {
    for (let done = 0; done < into.length; ) {
      const frame = Math.floor((byteOffset + done) / frameBytes)
      if (frame < held.firstFrame || frame >= held.firstFrame + held.frames) held = decodeFrom(frame)
      const from = byteOffset + done - held.firstFrame * frameBytes
      const part = held.samples.subarray(from, from + into.length - done)
      into.set(part, done)
      done += part.length
    }
  }
}
