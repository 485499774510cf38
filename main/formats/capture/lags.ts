import type { ChannelGroup } from '../../engine/signal/capture'

/** Copies some neighbouring channels of every frame, in the widest words that fit. */
function copyChannels(from: Uint8Array, to: Uint8Array, frameBytes: number, offset: number, bytes: number): void {
  const size = [4, 2, 1].find((n) => [frameBytes, offset, bytes, to.byteOffset].every((value) => value % n === 0))
  const Words = size === 4 ? Uint32Array : size === 2 ? Uint16Array : Uint8Array
  const [source, target] = [from, to].map(
    ({ buffer, byteOffset, length }) => new Words(buffer as ArrayBuffer, byteOffset, length / Words.BYTES_PER_ELEMENT),
  )
  const [stride, first, count] = [frameBytes, offset, bytes].map((value) => value / Words.BYTES_PER_ELEMENT)
  for (let k = first; k < first + count; k++) for (let at = k; at < target.length; at += stride) target[at] = source[at]
}

/** A group with each channel read so many frames further on. Beyond the `frames` that it has, the last one repeats. */
export function withLags(stored: ChannelGroup, lagsFrames: number[], frames: number): ChannelGroup {
  const { bytes } = stored.format
  const frameBytes = stored.channels * bytes
  let scratch = new Uint8Array(0)
  return {
    ...stored,
    read(firstFrame, into) {
      if (scratch.length < into.length) scratch = new Uint8Array(into.length)
      const read = scratch.subarray(0, into.length)
      for (let channel = 0, end = 0; channel < stored.channels; channel = end) {
        while (lagsFrames[end] === lagsFrames[channel]) end++
        const from = Math.min(frames - 1, firstFrame + lagsFrames[channel])
        const held = Math.min(into.length, (frames - from) * frameBytes)
        stored.read(from, read.subarray(0, held))
        for (let at = held; at < read.length; at += frameBytes) read.copyWithin(at, held - frameBytes, held)
        copyChannels(read, into, frameBytes, channel * bytes, (end - channel) * bytes)
      }
    },
  }
}
