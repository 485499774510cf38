import { UserError } from '../../engine/core/errors'
import { asciiAt, memorySource, viewOf } from '../bytes'
import type { CaptureLayout } from './layout'
import { readWav } from './wav'

const SIGNATURES = ['RIFF????WAVE', 'RIFX????WAVE', 'RF64????WAVE', 'BW64????WAVE']
const SIGNATURE_BYTES = 12
const MOST_HEADER_BYTES = 16 * 2 ** 20
/** A writer that cannot seek back states a size of about 2 or 4 GiB. */
const LEAST_BOGUS_BYTES = 0x7f00_0000

/** Whether a stream that begins so is a WAV file, or could yet turn out to be one. */
export function mayBeWav(start: Uint8Array): boolean {
  const letters = [...asciiAt(start, 0, SIGNATURE_BYTES)]
  return SIGNATURES.some((signature) => letters.every((letter, i) => signature[i] === '?' || signature[i] === letter))
}

export const isWav = (start: Uint8Array): boolean => start.length >= SIGNATURE_BYTES && mayBeWav(start)

export interface StreamHeader {
  layout: CaptureLayout
  headerBytes: number
  /** Infinite, unless the header shows that something else follows the samples. */
  sampleBytes: number
}

/** The header at the start of a WAV stream, or nothing until all of it has arrived. */
export function readStreamHeader(start: Uint8Array): StreamHeader | undefined {
  const sizeAt = (offset: number): number => viewOf(start).getUint32(offset + 4, asciiAt(start, 0, 4) !== 'RIFX')
  for (let offset = SIGNATURE_BYTES; offset + 8 <= start.length; ) {
    const size = sizeAt(offset)
    const end = offset + 8 + size + (size % 2)
    if (asciiAt(start, offset, 4) === 'data') {
      const hasTrailer = size > 0 && sizeAt(0) < LEAST_BOGUS_BYTES && 8 + sizeAt(0) > end
      return {
        layout: readWav(memorySource(start.subarray(0, offset + 8)), '').layout,
        headerBytes: offset + 8,
        sampleBytes: hasTrailer ? size : Number.POSITIVE_INFINITY,
      }
    }
    if (end > MOST_HEADER_BYTES) throw new UserError('its WAV header is damaged. Send raw samples instead.')
    offset = end
  }
  return undefined
}
