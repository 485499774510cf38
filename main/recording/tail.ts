import { frameBytesOf } from '../formats/capture/layout'
import type { WavShape } from '../formats/capture/wav-writer'

/** The latest frames from a device, for meters and the live direction to look at when they have time. */
export function createTail(shape: WavShape, seconds: number) {
  const wanted = Math.ceil(seconds * shape.sampleRateHz) * frameBytesOf(shape)
  const pieces: Uint8Array[] = []
  let held = 0
  return {
    add(bytes: Uint8Array): void {
      pieces.push(bytes)
      held += bytes.length
      while (held - pieces[0].length >= wanted) held -= (pieces.shift() as Uint8Array).length
    },
    latest: (): Uint8Array => Buffer.concat(pieces).subarray(Math.max(0, held - wanted)),
  }
}
