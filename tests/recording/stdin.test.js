import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import wavefile from 'wavefile'
import { unwrapWav } from '../../main/recording/unwrap-wav'
import { run } from '../support/cli'
import { formatChunk, newFolder, riff, riffChunk } from '../support/files'

const INPUT = { device: 'stdin', channels: 3, sampleRateHz: 4000, encoding: 's16' }
const PCM = Buffer.from(Array.from({ length: 120 }, (_, i) => i))
const FORMAT = formatChunk(3, 4000)
const NOTE = riffChunk('note', Buffer.from('odd'))
const streamed = (id, size, ...chunks) =>
  riffChunk(
    id,
    Buffer.concat([Buffer.from('WAVE'), ...chunks, riffChunk('data', PCM, size)]),
    Math.min(size + 36, 2 ** 32 - 1),
  )
const raw = (...parts) => Array(2).fill(Buffer.concat(parts.map((part) => Buffer.from(part))))

test.each([
  ['raw samples', ...raw(PCM)],
  ['raw samples that begin like a header', ...raw('RIFF1234WAV', PCM)],
  ['raw samples that end while they could be one', ...raw('RIFF12')],
  ["arecord's WAV", streamed('RIFF', 2 ** 31, FORMAT), PCM],
  ['a WAV of size 0', streamed('RIFF', 0, NOTE, FORMAT), PCM],
  ['RF64', streamed('RF64', 2 ** 32 - 1, riffChunk('ds64', Buffer.alloc(28)), FORMAT), PCM],
  ['a WAV with a chunk after its samples', riff(FORMAT, riffChunk('data', PCM), NOTE), PCM],
])('%s: exactly the samples arrive, however the reads fall', (_, stream, samples) => {
  for (let readBytes = 1; readBytes <= stream.length; readBytes++) {
    const pieces = []
    const { data, end } = unwrapWav(INPUT, {
      data: (piece) => pieces.push(piece),
      end: (failure) => expect(failure).toBeUndefined(),
    })
    for (let at = 0; at < stream.length; at += readBytes) data(stream.subarray(at, at + readBytes))
    end()
    expect(Buffer.concat(pieces).equals(samples)).toBe(true)
  }
})

test('a piped WAV is recorded if it agrees with the options, and otherwise refused with the right ones', () => {
  const path = join(newFolder(), 'take.wav')
  const record = (format) =>
    run(['record', '--device', 'stdin', '--channels', 3, '--rate', 4000, '-o', path], {
      input: streamed('RIFF', 2 ** 31, format),
    })
  expect(record(formatChunk(2, 8000, 32))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Give --channels 2 --rate 8000 --format s32'),
  })
  expect(record(formatChunk(3, 4000, 8)).stderr).toContain('u8 samples, which cannot be recorded')
  expect(existsSync(path)).toBe(false)
  expect(record(FORMAT).status).toBe(0)
  expect(Buffer.from(new wavefile.WaveFile(readFileSync(path)).data.samples)).toEqual(PCM)
})
