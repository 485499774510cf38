import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { UserError } from '../../main/engine/core/errors'
import { readChannels } from '../../main/engine/signal/decoder'
import { memorySource } from '../../main/formats/bytes'
import { captureOf } from '../../main/formats/capture/samples'
import { readWav } from '../../main/formats/capture/wav'
import { wavHeader } from '../../main/formats/capture/wav-writer'
import { formatChunk, pcm16, riff, riffChunk, wavBytes } from '../support/files'

const SIGNAL = {
  samples: Float32Array.from({ length: 7 * 50 }, (_, i) => 0.9 * Math.sin(i * i)),
  channels: 7,
  rateHz: 8000,
}
const PCM = pcm16(SIGNAL.samples)
const FORMAT = formatChunk(7, 8000)
const DATA = riffChunk('data', PCM)

function read(bytes, channels = [6, 0, 1, 2, 5]) {
  const file = readWav(memorySource(bytes), 'x.wav')
  const capture = captureOf(file.layout, (_, offset, into) => into.set(bytes.subarray(offset, offset + into.length)))
  return { ...file, channels, signals: readChannels(capture, channels, 0, capture.frames) }
}

function expectSignal({ layout, channels, signals }, tolerance = 2e-5) {
  expect(layout).toMatchObject({ frames: 50, sampleRateHz: 8000 })
  const errors = signals.flatMap((signal, i) =>
    Array.from(signal, (x, n) => Math.abs(x - SIGNAL.samples[7 * n + channels[i]])),
  )
  expect(Math.max(...errors)).toBeLessThan(tolerance)
}

describe.each(['RIFF', 'RIFX'])('%s', (container) => {
  test.each([
    ['8', 5e-3],
    ['16', 2e-5],
    ['24', 2e-7],
    ['32', 2e-7],
    ['32f', 1e-9],
    ['64', 1e-9],
  ])('at depth %s gives back its samples', (depth, tolerance) => {
    expectSignal(read(wavBytes(SIGNAL, depth, { container })), tolerance)
  })
})

const ds64 = Buffer.alloc(28)
ds64.writeBigUInt64LE(BigInt(PCM.length), 8)
const head = (text) => Buffer.from(text, 'latin1')

test.each([
  [
    'odd chunks on both sides',
    riff(riffChunk('JUNK', Buffer.alloc(27)), FORMAT, DATA, riffChunk('LIST', head('adtl'))),
  ],
  ['the format last', riff(DATA, FORMAT)],
  ['an odd chunk left unpadded', riff(riffChunk('note', head('abc')).subarray(0, 11), FORMAT, DATA)],
  [
    'many data chunks',
    riff(
      FORMAT,
      ...[0, 140, 420].flatMap((at, i) => [
        riffChunk('kiwi', Buffer.alloc(10)),
        riffChunk('data', PCM.subarray(at, [140, 420, 700][i])),
      ]),
    ),
  ],
  [
    'RF64',
    Buffer.concat([
      head('RF64\xff\xff\xff\xffWAVE'),
      riffChunk('ds64', ds64),
      FORMAT,
      riffChunk('data', PCM, 0xffffffff),
      riffChunk('LIST', Buffer.alloc(40)),
    ]),
  ],
  ['a tag stuck on the end', Buffer.concat([riff(FORMAT, DATA), head('ID3\x04'), Buffer.alloc(60)])],
])('reads %s without complaint', (_, bytes) => {
  expectSignal(read(bytes))
  expect(read(bytes).warnings).toEqual([])
})

test.each([
  ['was never written', 0],
  ['is unknown', 0xffffffff],
  ["is arecord's placeholder", 0x80000000],
  ['is too large', 5000],
  ['fell behind', 140],
])('recovers, with a warning, when the size %s', (_, size) => {
  const bytes = Buffer.concat([riff(FORMAT, riffChunk('data', PCM, size)), Buffer.alloc(3)])
  bytes.writeUInt32LE(Math.min(36 + size, 0xffffffff), 4)
  expectSignal(read(bytes))
  expect(read(bytes).warnings).toHaveLength(1)
})

const sparse = (header, size) => ({
  size,
  read: (offset, length) =>
    Uint8Array.from({ length: Math.min(length, size - offset) }, (_, i) => header[offset + i] ?? 0),
})

test('counts frames past 4 GiB, in RF64 and where the size wrapped', () => {
  const header = wavHeader({ channels: 7, sampleRateHz: 48_000, encoding: 's16' }, 400e6)
  expect(header.toString('latin1', 0, 4)).toBe('RF64')
  expect(readWav(sparse(header, header.length + 5.6e9), '').layout.frames).toBe(400e6)
  const wrapped = riff(FORMAT, riffChunk('data', Buffer.alloc(0), 5.6e9 % 2 ** 32))
  expect(readWav(sparse(wrapped, 44 + 5.6e9), '').layout.frames).toBe(400e6)
})

test.each([
  [/empty/, Buffer.alloc(0)],
  [/not a WAV/, head('time,az\n1,2\n')],
  [/Ogg/, head('OggS\0\0\0\0\0\0\0\0')],
  [/MP3/, riff(formatChunk(2, 8000, 16, 85), DATA)],
  [/no data chunk/, riff(FORMAT)],
  [/0 channels/, riff(formatChunk(0, 8000), DATA)],
])('refuses with %s', (message, bytes) => {
  expect(() => read(bytes)).toThrow(message)
})

test('a damaged header is either read within the file or refused in words', () => {
  const whole = wavBytes(SIGNAL, '24')
  const damage = fc.array(fc.tuple(fc.nat(90), fc.constantFrom(0, 1, 3, 0x7f, 0x80, 0xff)), {
    minLength: 1,
    maxLength: 6,
  })
  fc.assert(
    fc.property(damage, fc.option(fc.nat(whole.length)), (changes, length) => {
      const bytes = Buffer.from(whole)
      for (const [at, value] of changes) bytes[at] = value
      try {
        expect(read(bytes.subarray(0, length ?? undefined), [0]).signals[0].length).toBeLessThan(whole.length)
      } catch (error) {
        if (!(error instanceof UserError)) throw error
      }
    }),
    { seed: 2, numRuns: 3000 },
  )
})
