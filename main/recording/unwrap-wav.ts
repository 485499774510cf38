import { UserError } from '../engine/core/errors'
import type { CaptureLayout } from '../formats/capture/layout'
import { isWav, mayBeWav, readStreamHeader } from '../formats/capture/wav-stream'
import { addSubject } from '../library/files/explain'
import { FORMATS, type Input, type Listener } from './device'

function checkFormat({ sampleRateHz, groups: [{ channels, encoding, bigEndian }] }: CaptureLayout, input: Input): void {
  if (bigEndian || !FORMATS.some((format) => format === encoding)) {
    throw new UserError(
      `its WAV header announces ${bigEndian ? 'big-endian ' : ''}${encoding} samples, which cannot be recorded. ` +
        `Have the other program send one of ${FORMATS.join(', ')}, little-endian.`,
    )
  }
  if (channels !== input.channels || sampleRateHz !== input.sampleRateHz || encoding !== input.encoding) {
    throw new UserError(
      `its WAV header disagrees with the options. Give --channels ${channels} --rate ${sampleRateHz} ` +
        `--format ${encoding}, or change what the other program sends.`,
    )
  }
}

/** Passes raw samples on untouched, and takes them out of a WAV stream, whose header would shift every channel. */
export function unwrapWav(input: Input, listener: Pick<Listener, 'data' | 'end'>): Pick<Listener, 'data' | 'end'> {
  /** The start of the stream, until it is known what it is. */
  let held: Uint8Array | undefined = new Uint8Array(0)
  let bytesLeft = Number.POSITIVE_INFINITY

  function pass(bytes: Uint8Array): void {
    const samples = bytes.subarray(0, bytesLeft)
    held = undefined
    bytesLeft -= samples.length
    if (samples.length > 0) listener.data(samples)
  }

  /** Where the samples begin, once that is known. */
  function samplesOffset(start: Uint8Array): number | undefined {
    if (!mayBeWav(start)) return 0
    const header = readStreamHeader(start)
    if (!header) return undefined
    checkFormat(header.layout, input)
    bytesLeft = header.sampleBytes
    return header.headerBytes
  }

  return {
    data(piece) {
      if (!held) return pass(piece)
      held = Buffer.concat([held, piece])
      let offset: number | undefined
      try {
        offset = samplesOffset(held)
      } catch (error) {
        held = undefined
        bytesLeft = 0
        listener.end(addSubject(input.device, error) as Error)
      }
      if (held && offset !== undefined) pass(held.subarray(offset))
    },
    end(failure) {
      if (held && !isWav(held)) pass(held)
      listener.end(failure)
    },
  }
}
