import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import wavefile from 'wavefile'

let root

export function newFolder() {
  root ??= mkdtempSync(join(tmpdir(), 'skybearing-test-'))
  return mkdtempSync(join(root, 'f'))
}

export function removeFolders() {
  if (root) rmSync(root, { recursive: true, force: true, maxRetries: 5 })
  root = undefined
}

/** Writes bytes, text or JSON, and returns the path. */
export function save(name, content, folder = newFolder()) {
  const path = join(folder, name)
  writeFileSync(path, typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content))
  return path
}

/** A signal as a wavefile object, so that the bytes under test come from an outside writer. */
function waveOf({ samples, channels, rateHz }, depth = '16', options = {}) {
  const scale = 2 ** (Number(depth) - 1)
  const toInteger = (x) => Math.max(-scale, Math.min(scale - 1, Math.round(x * scale))) + (depth === '8' ? 128 : 0)
  const wave = new wavefile.WaveFile()
  wave.fromScratch(
    channels,
    rateHz,
    depth,
    ['32f', '64'].includes(depth) ? samples : Float64Array.from(samples, toInteger),
    options,
  )
  return wave
}

export const wavBytes = (signal, depth, options) => Buffer.from(waveOf(signal, depth, options).toBuffer())

export function riffChunk(id, body, size = body.length) {
  const head = Buffer.alloc(8, id, 'latin1')
  head.writeUInt32LE(size, 4)
  return Buffer.concat([head, body, Buffer.alloc(body.length % 2)])
}

export const riff = (...chunks) => riffChunk('RIFF', Buffer.concat([Buffer.from('WAVE'), ...chunks]))

export function formatChunk(channels, rateHz, bits = 16, code = 1) {
  const body = Buffer.alloc(16)
  body.writeUInt16LE(code, 0)
  body.writeUInt16LE(channels, 2)
  body.writeUInt32LE(rateHz, 4)
  body.writeUInt32LE((rateHz * channels * bits) / 8, 8)
  body.writeUInt16LE((channels * bits) / 8, 12)
  body.writeUInt16LE(bits, 14)
  return riffChunk('fmt ', body)
}

export function pcm16(samples) {
  const pcm = new Int16Array(samples.length)
  for (let i = 0; i < pcm.length; i++) pcm[i] = Math.max(-32768, Math.min(32767, Math.floor(samples[i] * 32768 + 0.5)))
  return Buffer.from(pcm.buffer)
}

/** Quicker than `wavBytes`, for long signals. */
export const saveWav = (signal, name = 'capture.wav', folder = undefined) =>
  save(name, riff(formatChunk(signal.channels, signal.rateHz), riffChunk('data', pcm16(signal.samples))), folder)
