import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { UserError } from '../../main/engine/core/errors'
import { readChannels } from '../../main/engine/signal/decoder'
import { memorySource } from '../../main/formats/bytes'
import { metadataChunks } from '../../main/formats/capture/broadcast-wav'
import { readFileName } from '../../main/formats/capture/file-name'
import { newMetadata } from '../../main/formats/capture/station-metadata'
import { readWav } from '../../main/formats/capture/wav'
import { wavHeader } from '../../main/formats/capture/wav-writer'
import { toStation } from '../../main/formats/station/station-file'
import { openCapture } from '../../main/library/captures'
import { withCapture } from '../../main/library/files/read'
import { analyze, prepare } from '../support/analyze'
import { runCsv } from '../support/cli'
import { formatChunk, newFolder, pcm16, riff, riffChunk, save, saveWav } from '../support/files'
import { ell, errorDeg, fixedTone, render, stationFile, unit } from '../support/signal'
import { warningsIn } from '../support/wording'

const THREE = stationFile(ell(10))
const IQ = stationFile(ell(10), { receiver: { sampling: 'iq' } })
const signal = render(THREE, [fixedTone(160, 42, 31.7)], { seconds: 6 })

function expectTrack(rows, count = 6) {
  expect(rows).toHaveLength(count)
  for (const row of rows) expect(errorDeg(row, unit(160, 42))).toBeLessThan(0.1)
}

function bext(stamp, samplesSinceMidnight = 0) {
  const body = Buffer.alloc(602)
  body.write(stamp, 320)
  body.writeBigUInt64LE(BigInt(samplesSinceMidnight), 338)
  return riffChunk('bext', body)
}

/** Some channels and seconds of the signal, with extra chunks. */
function piece(name, channels, [fromS, toS], ...chunks) {
  const samples = signal.samples.subarray(12_000 * fromS, 12_000 * toS).filter((_, i) => channels.includes(i % 3))
  return save(name, riff(...chunks, formatChunk(channels.length, 4000), riffChunk('data', pcm16(samples))))
}
const whole = (name, ...chunks) => piece(name, [0, 1, 2], [0, 6], ...chunks)
const metadataOf = (path) => openCapture([path]).summary.metadata

// The ends of each scale, and the codes nearest zero, from ITU-T G.711.
test.each([
  ['A-law', 6, [0xaa, 0x2a, 0xd5, 0x55], [32_256, -32_256, 8, -8]],
  ['µ-law', 7, [0x80, 0x00, 0xfe, 0x7e], [32_124, -32_124, 8, -8]],
])('%s is expanded', (_, code, bytes, values) => {
  const { layout } = openCapture([
    save('g711.wav', riff(formatChunk(1, 8000, 8, code), riffChunk('data', Buffer.from(bytes)))),
  ])
  expect(withCapture(layout, (capture) => Array.from(readChannels(capture, [0], 0, 4)[0], (x) => 32_768 * x))).toEqual(
    values,
  )
})

describe('several files', () => {
  test('are channels, in order, whatever their widths', async () => {
    expectTrack(await analyze([piece('a.wav', [0, 1], [0, 6]), piece('b.wav', [2], [0, 6])], THREE))
  })

  test('are parts if each has all the channels, and a window may span them', () => {
    const rows = runCsv([
      'analyze',
      piece('a.wav', [0, 1, 2], [0, 2.5]),
      piece('b.wav', [0, 1, 2], [2.5, 6]),
      '-s',
      'hermanus',
    ])
    expect(rows.map((row) => Math.round(row.azimuth_deg))).toEqual(Array(6).fill(160))
    expect(Number(rows[2].cn0_dbhz)).toBeGreaterThan(68)
  })

  test("are sorted into parts and channels by a recorder's times", async () => {
    const files = [
      ['2020-05-0110:00:03', [3, 6]],
      ['2020-05-0110:00:00', [0, 3]],
    ].flatMap(([stamp, span]) => [0, 1, 2].map((channel) => piece(`x${channel}.wav`, [channel], span, bext(stamp))))
    expectTrack(await analyze(files, THREE))
    expect(openCapture(files).summary.metadata.start.ms).toBe(Date.UTC(2020, 4, 1, 10))
  })

  test('are refused if there is a gap between them', () => {
    expect(() =>
      openCapture([whole('a.wav', bext('2020-05-0110:00:00')), whole('b.wav', bext('2020-05-0110:01:00'))]),
    ).toThrow('b.wav: it starts 54 s after a.wav ends')
  })
})

describe('SigMF', () => {
  const { samples } = render(IQ, [fixedTone(160, 42, 31.7)], { seconds: 6 })
  const meta = (datatype, channels, capture) => ({
    global: {
      'core:datatype': datatype,
      'core:sample_rate': 4000,
      'core:num_channels': channels,
      'core:version': '1.2.0',
    },
    captures: [
      {
        'core:sample_start': 0,
        'core:frequency': 14_098_000,
        'core:datetime': '2021-06-18T23:17:51.163959Z',
        ...capture,
      },
    ],
  })

  test.each([
    ['cf32_le', Buffer.from(samples.buffer)],
    ['ci16_be', pcm16(samples).swap16()],
    ['cu16_le', Buffer.from(Uint16Array.from(samples, (x) => 32_768 * (x + 1)).buffer)],
    ['ci8', Buffer.from(Int8Array.from(samples, (x) => Math.round(128 * x)).buffer)],
  ])('a %s recording opens by either of its files', async (datatype, bytes) => {
    const folder = newFolder()
    const data = save('a.sigmf-data', Buffer.concat([Buffer.alloc(5), bytes]), folder)
    const path = save('a.sigmf-meta', meta(datatype, 3, { 'core:header_bytes': 5 }), folder)
    expectTrack(await analyze([data, path], IQ))
    expect(metadataOf(path).start).toMatchObject({ ms: Date.parse('2021-06-18T23:17:51.163Z'), isZoneStated: true })
    await expect(analyze(path, THREE)).rejects.toThrow('Set the station\'s sampling to "iq"')
  })

  test('a collection gives a channel from each recording, and cannot name files elsewhere', async () => {
    const folder = newFolder()
    for (const channel of [0, 1, 2]) {
      save(`c${channel}.sigmf-data`, pcm16(samples.filter((_, i) => (i % 6) >> 1 === channel)), folder)
      save(`c${channel}.sigmf-meta`, meta('ci16_le', 1), folder)
    }
    const collection = (streams) => save('all.sigmf-collection', { collection: { 'core:streams': streams } }, folder)
    expectTrack(await analyze(collection([{ name: 'c0', hash: '' }, ['c1', ''], { name: 'c2' }]), IQ))
    expect(() => openCapture([collection([{ name: '../c0' }])])).toThrow(
      'all.sigmf-collection: collection.core:streams[0]',
    )
  })
})

describe('what a capture says of itself', () => {
  test.each([
    ['SDRSharp_20170125_095238Z_96500000Hz_IQ.wav', '2017-01-25T09:52:38Z', true, 96_500_000],
    ['HDSDR_20180225_174354Z_7255kHz_RF.wav', '2018-02-25T17:43:54Z', true, 7_255_000],
    ['SDRuno_20260731_165031_88489kHz.wav', '2026-07-31T16:50:31Z', false, 88_489_000],
    ['19-Jan-2020 175024.012 162.550MHz.wav', '2020-01-19T17:50:24.012Z', false, 162_550_000],
    ['baseband_14098000Hz_17-43-54_25-02-2018.wav', '2018-02-25T17:43:54Z', false, 14_098_000],
    ['gqrx_20180225_174354_14098000.wav', '2018-02-25T17:43:54Z', true, 14_098_000],
    ['20200813T065220Z_77500_STATION_iq.wav', '2020-08-13T06:52:20Z', true, 77_500],
  ])('%s', (name, time, isZoneStated, hz) => {
    expect(readFileName(name)).toMatchObject({ start: { ms: Date.parse(time), isZoneStated }, frequency: { hz } })
  })

  test('bext is refined by its sample count, iXML names the channels, and auxi is read in both its forms', () => {
    const tracks =
      '<TRACK><INTERLEAVE_INDEX>3</INTERLEAVE_INDEX><NAME>W &amp; E</NAME></TRACK><TRACK><INTERLEAVE_INDEX>1</INTERLEAVE_INDEX><NAME>007</NAME></TRACK>'
    const ixml = riffChunk('iXML', Buffer.from(`<BWFXML><TRACK_LIST>${tracks}</TRACK_LIST></BWFXML>\0\0`))
    expect(metadataOf(whole('a.wav', bext('2020:05:0100.00.10', 41_000), ixml))).toMatchObject({
      start: { ms: Date.UTC(2020, 4, 1, 0, 0, 10, 250), isZoneStated: false, from: 'the bext chunk' },
      channelNames: { names: ['007', '', 'W & E'] },
    })
    const binary = Buffer.alloc(164)
    binary.set(new Uint8Array(Uint16Array.of(2018, 2, 0, 25, 17, 43, 54, 500).buffer))
    binary.writeUInt32LE(7_255_123, 32)
    expect(metadataOf(whole('a.wav', riffChunk('auxi', binary)))).toMatchObject({
      start: { ms: Date.UTC(2018, 1, 25, 17, 43, 54, 500) },
      frequency: { hz: 7_255_123 },
    })
    const xml = Buffer.from(
      '<?xml version="1.0"?><SDR-XML-Root><Definition RadioCenterFreq="162550000" UTCSeconds="1579456224"/></SDR-XML-Root>',
      'utf16le',
    )
    expect(metadataOf(whole('a.wav', riffChunk('auxi', xml)))).toMatchObject({
      start: { ms: 1_579_456_224_000, isZoneStated: true },
      frequency: { hz: 162_550_000 },
    })
  })

  test('an unstated zone and a frequency that disagrees are pointed out, until the user settles them', () => {
    const path = whole('baseband_14099000Hz_17-43-54_25-02-2018.wav')
    expect(warningsIn(prepare(path, THREE).notices)).toEqual([
      expect.stringContaining('has no time zone and was taken as UTC'),
      expect.stringContaining('tuned to 14099000 Hz, by the file name'),
    ])
    expect(prepare(path, THREE, { utcOffsetMin: 120, tunedHz: 14_098_000 })).toMatchObject({
      notices: [{ code: 'signal-chosen' }],
      shape: { startMs: Date.UTC(2018, 1, 25, 15, 43, 54) },
    })
  })

  test('damaged metadata is passed over or refused in words, and never allocates more than the file holds', {
    tags: 'slow',
  }, () => {
    const shape = { channels: 3, sampleRateHz: 4000, encoding: 's16' }
    const chunks = metadataChunks(
      { ...newMetadata(3, Date.UTC(2020, 0), toStation(THREE), false), overruns: [{ frame: 1 }] },
      shape,
    )
    const bytes = Buffer.concat([
      wavHeader(shape, 10, [riffChunk('auxi', Buffer.alloc(40, 1)), ...chunks]),
      Buffer.alloc(60),
    ])
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0xff, 0x3c, 0x22))
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(2400), byte), { minLength: 1, maxLength: 12 }), (changes) => {
        const damaged = Buffer.from(bytes)
        for (const [at, value] of changes) damaged[at] = value
        const source = memorySource(damaged)
        const read = (offset, length) => expect(length).toBeLessThanOrEqual(bytes.length) && source.read(offset, length)
        try {
          readWav({ ...source, read }, '')
        } catch (error) {
          if (!(error instanceof UserError)) throw error
        }
      }),
      { seed: 3, numRuns: 1000 },
    )
  })
})

describe('imperfect samples', () => {
  const changed = (change) => ({ ...signal, samples: signal.samples.map(change) })

  test('a DC offset and gains 40 dB apart change nothing', async () => {
    expectTrack(await analyze(saveWav(changed((x, i) => x * [0.5, 0.005, 0.1][i % 3] + 0.3)), THREE))
  })

  test('samples that are not numbers are taken as zero, and flagged', async () => {
    const { samples } = changed((x, i) => ({ 30001: Number.NaN, 30101: Number.POSITIVE_INFINITY })[i] ?? x)
    const rows = await analyze(
      save('nan.wav', riff(formatChunk(3, 4000, 32, 3), riffChunk('data', Buffer.from(samples.buffer)))),
      THREE,
    )
    expectTrack(rows)
    expect(rows.filter((row) => row.flags.includes('bad-samples')).map((row) => row.timeS)).toEqual([2.5])
  })

  test.each([
    ['1 to 256 are supported', formatChunk(300, 4000), {}],
    ['100 million are supported', formatChunk(3, 2e8), {}],
    ['the limit is 2000000', formatChunk(3, 4000), { hopS: 1e-4 }],
  ])('is refused beyond the limit: %s', (message, format, settings) => {
    expect(() => prepare(save('x.wav', riff(format, riffChunk('data', Buffer.alloc(6e6)))), THREE, settings)).toThrow(
      message,
    )
  })
})
