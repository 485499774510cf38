/** How samples are laid out in a frame. */
export interface FrameShape {
  channels: number
  sampleBytes: number
}

/**
 * Passes on the first channels of each frame, and the high bytes of each little-endian sample. Done here, because a
 * sound system that is asked for fewer channels than it has may mix them.
 */
export function selectSamples(from: FrameShape, to: FrameShape, deliver: (bytes: Uint8Array) => void) {
  if (from.channels === to.channels && from.sampleBytes === to.sampleBytes) return deliver
  const frameBytes = from.channels * from.sampleBytes
  const offsets = Array.from(
    { length: to.channels * to.sampleBytes },
    (_, i) => i + (Math.floor(i / to.sampleBytes) + 1) * (from.sampleBytes - to.sampleBytes),
  )
  let partial: Uint8Array = new Uint8Array(0)
  return (piece: Uint8Array): void => {
    const bytes = Buffer.concat([partial, piece])
    const frames = Math.floor(bytes.length / frameBytes)
    const kept = new Uint8Array(frames * offsets.length)
    for (let frame = 0, at = 0; frame < frames; frame++)
      for (const offset of offsets) kept[at++] = bytes[frame * frameBytes + offset]
    partial = bytes.subarray(frames * frameBytes)
    deliver(kept)
  }
}
