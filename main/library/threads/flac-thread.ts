import { type MessagePort, workerData } from 'node:worker_threads'
import { FLACDecoder } from '@wasm-audio-decoders/flac'
import type { FlacBatch } from '../../formats/capture/flac-samples'

const { port, answered } = workerData as { port: MessagePort; answered: Int32Array }

// The library prints the errors that it also returns, and the caller words them.
console.error = () => {}

/** The library divides by the largest sample. Up to 24 bits, rounding undoes that exactly. */
function interleave(signals: Float32Array[], { frames, channels, bits }: FlacBatch): Uint8Array<ArrayBuffer> {
  const bytes = Math.ceil(bits / 8)
  const [largest, shift] = [2 ** (bits - 1) - 1, 8 * bytes - bits]
  // WAV's 8-bit samples are unsigned.
  const rest = bytes === 1 ? 128 : 0
  const samples = new Uint8Array(frames * channels * bytes)
  for (let channel = 0; channel < channels; channel++) {
    const signal = signals[channel]
    for (let frame = 0, at = channel * bytes; frame < frames; frame++, at += channels * bytes) {
      const value = (Math.floor(signal[frame] * largest + 0.5) << shift) + rest
      samples[at] = value
      if (bytes > 1) samples[at + 1] = value >> 8
      if (bytes > 2) samples[at + 2] = value >> 16
    }
  }
  return samples
}

let decoder: FLACDecoder | undefined

async function decode(batch: FlacBatch): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const current = decoder ?? new FLACDecoder()
  // Kept only after a success, since a failure may leave part of a block inside it.
  decoder = undefined
  await current.ready
  const { errors, samplesDecoded, channelData } = await current.decodeFrames(batch.blocks)
  if (errors.length > 0 || samplesDecoded !== batch.frames || channelData.length !== batch.channels) return undefined
  decoder = current
  return interleave(channelData, batch)
}

port.on('message', async (batch: FlacBatch) => {
  try {
    const samples = await decode(batch)
    port.postMessage({ samples }, samples ? [samples.buffer] : [])
  } catch (error) {
    port.postMessage({ failure: String(error) })
  }
  Atomics.store(answered, 0, 1)
  Atomics.notify(answered, 0)
})
