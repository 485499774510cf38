import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { UserError } from '../../main/engine/core/errors'
import { readKiwi } from '../../main/formats/capture/chunks/kiwi'
import { mergeMetadata } from '../../main/formats/capture/metadata'
import { readSigmf } from '../../main/formats/capture/sigmf'
import { toStation } from '../../main/formats/station/station-file'
import { openCapture } from '../../main/library/captures'
import { surveyCapture } from '../../main/library/survey'
import { analyze, CONTEXT, noticesOf, okRows } from '../support/analyze'
import { newFolder } from '../support/files'
import { carrier, RATE_HZ, radio, record, VHF_HZ } from '../support/waves'

const RING = radio()
const TUNED_HZ = VHF_HZ - 1000
const ringAt = (hz) => radio(undefined, { carrierHz: hz + 1000, localOscillatorHz: hz })
const heardAt = (hz) => record(ringAt(hz), [[carrier(2, 1000), 120, 50]], { cn0: 65 }).samples

function save(samples, captures, { channels = 5, ...global } = {}) {
  const stem = join(newFolder(), 'take')
  const all = { 'core:datatype': 'cf32_le', 'core:sample_rate': RATE_HZ, 'core:num_channels': channels, ...global }
  writeFileSync(`${stem}.sigmf-meta`, JSON.stringify({ global: all, captures }))
  writeFileSync(`${stem}.sigmf-data`, samples)
  return `${stem}.sigmf-meta`
}
const segment = (start, fields) =>
  Object.fromEntries(Object.entries({ sample_start: start, ...fields }).map(([key, value]) => [`core:${key}`, value]))
const directions = (rows) => okRows(rows).map((row) => [Math.round(row.azimuthDeg), Math.round(row.elevationDeg)])
const TWICE = [
  [120, 50],
  [120, 50],
]

describe('tuning', () => {
  test("a capture is analysed at its own frequency and not the station's, unless the user corrects it", async () => {
    const path = save(heardAt(118e6), [segment(0, { frequency: 118e6 })])
    const rows = await analyze(path, RING)
    expect(directions(rows)).toEqual(TWICE)
    expect(rows[0].frequencyHz).toBeCloseTo(118_001_000, 0)
    expect((await noticesOf(path, RING)).map(({ code }) => code)).toContain('tuning-used')
    const behindConverter = save(heardAt(TUNED_HZ), [segment(0, { frequency: 28e6 })])
    expect(directions(await analyze(behindConverter, RING, { tunedHz: TUNED_HZ }))).toEqual(TWICE)
  })

  test('of a retuned capture, one frequency is analysed at a time', async () => {
    const samples = Float32Array.from([...heardAt(118e6), ...heardAt(TUNED_HZ)])
    const path = save(samples, [segment(0, { frequency: 118e6 }), segment(2 * RATE_HZ, { frequency: TUNED_HZ })])
    for (const [tunedHz, statuses] of [
      [undefined, 'eeoo'],
      [118e6, 'ooee'],
    ]) {
      const rows = await analyze(path, RING, { tunedHz })
      expect(rows.map(({ status }) => status[0]).join('')).toBe(statuses)
      expect(directions(rows)).toEqual(TWICE)
    }
    expect(directions((await surveyCapture(openCapture([path]), toStation(RING), {}, CONTEXT.pool)).rows)).toEqual([
      [120, 50],
    ])
  })
})

describe('core:global_index', () => {
  test('a jump is a gap, however short', () => {
    const captures = [
      segment(0, { global_index: 500 }),
      segment(100, { global_index: 603 }),
      segment(200, { global_index: 703 }),
    ]
    expect(openCapture([save(heardAt(TUNED_HZ), captures)]).layout.gaps).toEqual([
      { storedFrame: 100, from: 100, to: 103 },
    ])
  })

  const members = (capturesOf, lates = [0, 0, 0, 0, 0]) => {
    const all = heardAt(TUNED_HZ)
    return lates.map((late, i) => {
      const own = all.filter((_, k) => (k % 10) >> 1 === i).subarray(2 * late)
      return save(own, capturesOf(late, i), { channels: 1 })
    })
  }

  test('members that start at different samples are brought into step', async () => {
    const paths = members((late) => [segment(0, { global_index: 1000 + late })], [0, 2, 0, 7, 1])
    expect(directions(await analyze(paths, RING))).toEqual(TWICE)
  })

  test('members are read only as far as they lost the same samples', () => {
    const paths = members((_, i) => [
      segment(0, { global_index: 0 }),
      segment(9000, { global_index: i === 2 ? 9003 : 9000 }),
    ])
    const { frames, warnings } = openCapture(paths).summary
    expect(frames).toBe(9000)
    expect(warnings.join()).toContain('lost different samples')
  })

  test('members that were tuned differently are refused', () => {
    expect(() => openCapture(members((_, i) => [segment(0, { frequency: 1e8 + 1e6 * i })]))).toThrow(
      'tuned differently',
    )
  })
})

const read = (global, captures) =>
  readSigmf(
    JSON.stringify({ global: { 'core:datatype': 'ci16_le', 'core:sample_rate': 1000, ...global }, captures }),
    () => ({ path: 'a', size: 4000 }),
  )

test.each([
  ['2026-03-01T10:00', false],
  ['2026-03-01T10:00:00', false],
  ['2026-03-01T10:00:00.000000Z', true],
  ['2026-03-01T12:00:00+02:00', true],
])('the time %s is 10:00 UTC', (datetime, isZoneStated) => {
  expect(read({}, [segment(0, { datetime })]).metadata.start).toMatchObject({
    ms: Date.UTC(2026, 2, 1, 10),
    isZoneStated,
  })
})

test.each([
  [{ 'core:extensions': [{ name: 'packed', version: '1', optional: false }] }, [], 'extension "packed"'],
  [{ 'core:metadata_only': true }, [], 'metadata only'],
  [{ 'core:version': '2.0.0' }, [], 'version 2.0.0'],
  [{}, [segment(50), segment(10)], 'not in the order'],
])('%j %j is refused', (global, captures, words) => {
  expect(() => read(global, captures)).toThrow(words)
})

test('any segments give frames within the file and losses in order, or a refusal', () => {
  const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined })
  const fields = fc.record({
    global_index: optional(fc.nat(5000)),
    header_bytes: optional(fc.nat(99)),
    datetime: optional(fc.string()),
  })
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(1500), fields), { maxLength: 5 }), (list) => {
      let file
      try {
        file = read(
          {},
          list.map(([start, own]) => segment(start, own)),
        )
      } catch (error) {
        return void expect(error).toBeInstanceOf(UserError)
      }
      expect(file.layout.frames).toBeLessThanOrEqual(1000)
      const frames = (file.metadata.overruns ?? []).map(({ frame }) => frame)
      expect(frames).toEqual([...frames].sort((a, b) => a - b))
    }),
    { seed: 18 },
  )
})

test("a KiwiSDR's stamps give the start and a lost block", () => {
  // Thursday 06:52:38.25 in GPS time. The first block has no stamp, and the fifth follows a lost one.
  const weekS = 4 * 86_400 + 6 * 3600 + 52 * 60 + 38.25
  const stampsS = [0, 1, 2, 3, 5, 6].map((block) => block && weekS + (block * 512) / 12_000)
  const chunks = stampsS.flatMap((_, i) => [
    { id: 'kiwi', offset: i, size: 10 },
    { id: 'data', offset: 0, size: 2048 },
  ])
  const readAt = (i) => {
    const bytes = Buffer.alloc(10)
    bytes.writeUInt32LE(Math.floor(stampsS[i]), 2)
    bytes.writeUInt32LE(Math.round(1e9 * (stampsS[i] % 1)), 6)
    return bytes
  }
  const stamped = readKiwi({ read: readAt }, chunks, 4, 12_000)
  expect(stamped.overruns).toEqual([{ frame: 2048, lostS: expect.closeTo(512 / 12_000, 6) }])
  const { start } = mergeMetadata([stamped, { start: { ms: Date.UTC(2020, 7, 13, 6, 52, 19), isZoneStated: true } }])
  expect(start.ms).toBeCloseTo(Date.UTC(2020, 7, 13, 6, 52, 20, 250), 1)
})
