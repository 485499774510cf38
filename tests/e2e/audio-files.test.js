// Files that sox and ffmpeg wrote, read as the WAV they were made from.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join, resolve } from 'node:path'
import { randomLcg } from 'd3-random'
import fc from 'fast-check'
import { afterAll, describe, expect, test, vi } from 'vitest'
import { UserError } from '../../main/engine/core/errors'
import { readChannels } from '../../main/engine/signal/decoder'
import { openCapture } from '../../main/library/captures'
import { withCapture } from '../../main/library/files/read'
import { writeExcerpt } from '../../main/service/excerpt'
import { formatChunk, riff, riffChunk } from '../support/files'

// The decoder's thread exists only as built.
vi.mock('node:worker_threads', async (original) => {
  const threads = await original()
  class Worker extends threads.Worker {
    constructor(path, options) {
      super(resolve('out/main', basename(path)), options)
    }
  }
  return { ...threads, Worker }
})

const folder = mkdtempSync(join(tmpdir(), 'skybearing-audio-'))
afterAll(() => rmSync(folder, { recursive: true }))
let count = 0
const newPath = (extension) => join(folder, `take${count++}.${extension}`)

function save(bytes) {
  const path = newPath('bin')
  writeFileSync(path, bytes)
  return path
}

/** Noise over the whole range with both extremes, then a tone, then silence, so that each kind of FLAC block occurs. */
function wav({ channels = 3, bits = 16, rateHz = 8000, frames = 20_000 } = {}) {
  const random = randomLcg(0.5)
  const [bytes, half] = [bits / 8, 2 ** (bits - 1)]
  const data = Buffer.alloc(frames * channels * bytes)
  for (let i = 0; i < frames * channels; i++) {
    const part = (3 * i) / (frames * channels)
    const x = part < 1 ? 2 * random() - 1 : part < 2 ? 0.9 * Math.sin(Math.floor(i / channels) / 9 + (i % channels)) : 0
    const value = [-half, half - 1][i] ?? Math.floor(x * half)
    if (bits === 8) data[i] = value + 128
    else data.writeIntLE(value, i * bytes, bytes)
  }
  return save(riff(formatChunk(channels, rateHz, bits), riffChunk('data', data)))
}

const run = (tool, ...args) => execFileSync(tool, args, { stdio: 'pipe', maxBuffer: 2 ** 26 })
function convert(from, tool, extension, ...flags) {
  const path = newPath(extension)
  if (tool === 'sox') run('sox', '-D', '-t', 'wav', from, ...flags, path)
  else run('ffmpeg', '-i', from, ...flags, path)
  return path
}

function samplesOf({ layout, summary }, first = 0, frames = layout.frames) {
  const channels = [...Array(summary.channels).keys()]
  const signals = withCapture(layout, (capture) => readChannels(capture, channels, first, frames))
  return Buffer.concat(signals.map((signal) => Buffer.from(Float32Array.from(signal).buffer)))
}

function expectStartOf(original, capture) {
  expect(capture.summary.sampleRateHz).toBe(original.summary.sampleRateHz)
  expect(samplesOf(capture).equals(samplesOf(original, 0, capture.layout.frames))).toBe(true)
}

test.each([
  ['FLAC', {}, 'sox', 'flac'],
  ['FLAC', { bits: 8, channels: 1 }, 'sox', 'flac'],
  ['FLAC', { bits: 24, channels: 8, frames: 100_001 }, 'sox', 'flac'],
  ['FLAC', { bits: 24, channels: 2, rateHz: 192_000 }, 'ffmpeg', 'flac'],
  ['FLAC', { channels: 2, rateHz: 96_010 }, 'ffmpeg', 'flac'],
  ['FLAC', { channels: 6, rateHz: 12_001 }, 'ffmpeg', 'flac', '-frame_size', '100'],
  ['Wave64', { bits: 24, channels: 7 }, 'sox', 'w64'],
  ['Wave64', {}, 'ffmpeg', 'w64', '-c:a', 'pcm_f32le'],
  ['CAF', { bits: 24 }, 'sox', 'caf'],
  ['CAF', {}, 'ffmpeg', 'caf', '-c:a', 'pcm_s32le'],
  ['CAF', {}, 'ffmpeg', 'caf', '-c:a', 'pcm_f64be'],
  ['AIFF', { bits: 8, channels: 1, frames: 999 }, 'sox', 'aiff'],
  ['AIFF', { bits: 24, rateHz: 44_100 }, 'ffmpeg', 'aiff', '-c:a', 'pcm_s24be', '-write_id3v2', '1'],
  ['AIFF-C', {}, 'sox', 'aifc'],
  ['AIFF-C', {}, 'ffmpeg', 'aiff', '-c:a', 'pcm_s16le'],
  ['AIFF-C', {}, 'ffmpeg', 'aiff', '-c:a', 'pcm_f32be'],
])('%s of %j from %s as .%s is the same as the WAV', (container, shape, ...how) => {
  const from = wav(shape)
  const [original, capture] = [from, save(readFileSync(convert(from, ...how)))].map((path) => openCapture([path]))
  expect(capture.summary).toMatchObject({ container, frames: original.layout.frames, warnings: [] })
  expectStartOf(original, capture)
})

test.each([
  [/Apple Lossless/, 'caf', 'alac'],
  [/IMA ADPCM/, 'aiff', 'adpcm_ima_qt'],
])('%s is refused by name', (name, extension, codec) => {
  expect(() => openCapture([convert(wav({ channels: 2 }), 'ffmpeg', extension, '-c:a', codec)])).toThrow(name)
})

describe.each(['flac', 'w64', 'caf', 'aiff'])('.%s', (extension) => {
  const from = wav()
  const original = openCapture([from])
  const path = convert(from, 'sox', extension)
  const whole = readFileSync(path)

  test('written to a pipe is read to its end', () => {
    const capture = openCapture([save(run('ffmpeg', '-i', from, '-f', extension, '-'))])
    expect(capture.summary).toMatchObject({ frames: 20_000, warnings: [expect.stringMatching(/not give its length/)] })
    expectStartOf(original, capture)
  })

  test('written to a pipe by sox, which repeats some headers, holds only the samples', () => {
    const capture = openCapture([save(run('sox', '-t', 'wav', from, '-t', extension, '-'))])
    expect(capture.layout.frames).toBe(20_000)
    expectStartOf(original, capture)
  })

  test('gives the same excerpt', async () => {
    const paths = [newPath('wav'), newPath('wav')]
    await writeExcerpt(original, { fromS: 0.3, toS: 1.7 }, paths[0])
    await writeExcerpt(openCapture([path]), { fromS: 0.3, toS: 1.7 }, paths[1])
    expect(readFileSync(paths[1]).equals(readFileSync(paths[0]))).toBe(true)
  })

  test('cut off gives what is there, with a warning', () => {
    const property = fc.property(fc.integer({ min: 30_000, max: whole.length - 1 }), (length) => {
      const capture = openCapture([save(whole.subarray(0, length))])
      expect(capture.summary.warnings.join()).toMatch(/cut short/)
      expect(capture.layout.frames).toBeGreaterThan(length / 6 - 4400)
      expectStartOf(original, capture)
    })
    fc.assert(property, { seed: 18, numRuns: 40 })
  })

  test('with a cut or damaged header is read within the file or refused in words', () => {
    const damage = fc.array(fc.tuple(fc.nat(130), fc.constantFrom(0, 1, 3, 0x7f, 0x80, 0xff)), { maxLength: 4 })
    const property = fc.property(damage, fc.oneof(fc.nat(200), fc.constant(whole.length)), (changes, length) => {
      const bytes = Buffer.from(whole)
      for (const [at, value] of changes) bytes[at] = value
      let capture
      try {
        capture = openCapture([save(bytes.subarray(0, length))])
      } catch (error) {
        return expect(error).toBeInstanceOf(UserError) && undefined
      }
      samplesOf(capture)
    })
    fc.assert(property, { seed: 18, numRuns: 200 })
  })
})

describe('FLAC', () => {
  const from = wav({ frames: 150_000 })
  const original = openCapture([from])
  const whole = readFileSync(convert(from, 'sox', 'flac'))

  test('is read from anywhere, in any order', () => {
    const { layout } = openCapture([save(whole)])
    const reads = fc.sample(fc.tuple(fc.nat(140_000), fc.integer({ min: 1, max: 10_000 })), { seed: 18, numRuns: 60 })
    const readAll = (capture) => reads.map((read) => Buffer.from(readChannels(capture, [2], ...read)[0].slice().buffer))
    const [found, expected] = [layout, original.layout].map((one) => Buffer.concat(withCapture(one, readAll)))
    expect(found.equals(expected)).toBe(true)
  })

  test('with bytes changed or lost fails at that time, and is right before and after', () => {
    const property = fc.property(fc.integer({ min: 60_000, max: 250_000 }), fc.nat(40_000), (at, lostBytes) => {
      const bytes = Buffer.concat([whole.subarray(0, at), Buffer.of(whole[at] ^ 4), whole.subarray(at + 1 + lostBytes)])
      const capture = openCapture([save(bytes)])
      expect(capture.layout.frames).toBe(150_000)
      let timeS
      try {
        samplesOf(capture)
      } catch (error) {
        timeS = Number(/damaged or missing at about ([\d.]+) s/.exec(error.message)[1])
      }
      expect(Math.abs(timeS - at / 6 / 8000)).toBeLessThan(0.6)
      for (const first of [0, 70_000])
        expect(samplesOf(capture, first, 4000).equals(samplesOf(original, first, 4000))).toBe(true)
    })
    fc.assert(property, { seed: 18, numRuns: 25 })
  })

  test('between ID3 tags is read whole', () => {
    const tags = [Buffer.from('ID3\x04\0\0\0\0\0\x02\0\0'), Buffer.from('TAG'.padEnd(128))]
    const capture = openCapture([save(Buffer.concat([tags[0], whole, tags[1]]))])
    expect(capture.summary).toMatchObject({ frames: 150_000, warnings: [] })
    expectStartOf(original, capture)
  })

  test('followed by zeros, as after a crash, loses only its last block', () => {
    const capture = openCapture([save(Buffer.concat([whole, Buffer.alloc(3000)]))])
    expect(capture.summary).toMatchObject({ frames: 36 * 4096, warnings: [expect.stringMatching(/end is damaged/)] })
    expectStartOf(original, capture)
  })

  test('joined byte for byte is refused', () => {
    expect(() => openCapture([save(Buffer.concat([whole, whole]))])).toThrow(/joined byte for byte/)
  })

  test('of 32 bits is refused, since it would be rounded', () => {
    const bytes = Buffer.from(whole)
    bytes[20] |= 1
    expect(() => openCapture([save(bytes)])).toThrow(/32-bit FLAC/)
  })
})
