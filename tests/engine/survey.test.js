import { readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { csvParse } from 'd3-dsv'
import { describe, expect, test } from 'vitest'
import { toStation } from '../../main/formats/station/station-file'
import { surveyCapture } from '../../main/library/survey'
import { inlinePool } from '../../main/library/threads/pool'
import { exportSurvey } from '../../main/service/survey-export'
import { analyze, captureOf, okRows } from '../support/analyze'
import { newFolder } from '../support/files'
import { circle, ell, fixedTone, render, rms, stationFile } from '../support/signal'
import { azimuthError, carrier, hiss, microphones, radio, record, VHF_HZ, voice } from '../support/waves'

const SECONDS = 8
const RING = radio(undefined, { localOscillatorHz: VHF_HZ, searchHalfWidthHz: 200 })

const during = (wave, isOn) => {
  const gate = (value, n) => (isOn(n / wave.rateHz) ? value : 0)
  return { ...wave, re: wave.re.map(gate), im: wave.im.map(gate) }
}
const survey = async (recorded, station = RING, settings = {}) =>
  (await surveyCapture(captureOf(recorded), toStation(station), settings, inlinePool)).rows
const listed = (arrivals, cn0, station = RING, seed = 1) => survey(record(station, arrivals, { cn0, seed }), station)
const azimuths = (rows) => okRows(rows).map(({ azimuthDeg }) => Math.round(azimuthDeg))

const BUSY = [
  [carrier(SECONDS, -3000), 20, 30, 0.3],
  [during(hiss(SECONDS, 1000, 2000), (t) => t > 2 && t < 5), 140, 30],
  [carrier(SECONDS, 3200, (t) => Number(t > 6 && t < 6.3)), 260, 30, 2],
]

describe('a survey', () => {
  test('lists each signal with its time, band, strength and bearing, far outside the search band', async () => {
    const rows = await listed(BUSY, 48)
    expect(azimuths(rows)).toEqual([20, 140, 260])
    const truths = [
      [0, 8, -3000, 48 + 20 * Math.log10(0.3)],
      [2, 5, 1500, 48],
      [6, 6.3, 3200],
    ]
    truths.forEach(([startS, endS, hz, cn0], i) => {
      expect(Math.abs(rows[i].startS - startS)).toBeLessThan(0.5)
      expect(Math.abs(rows[i].endS - endS)).toBeLessThan(0.5)
      expect(Math.abs(rows[i].frequencyHz - VHF_HZ - hz)).toBeLessThan(30)
      if (cn0) expect(Math.abs(rows[i].cn0DbHz - cn0)).toBeLessThan(1)
    })
    expect(Math.abs(rows[1].band[1] - rows[1].band[0] - 1000)).toBeLessThan(60)
  })

  test.each([1, 2, 3])('lists nothing in noise (%i)', { tags: 'slow' }, async (seed) => {
    expect(await listed([[carrier(SECONDS, 0), 0, 0, 0]], 40, RING, seed)).toEqual([])
  })

  test('takes two transmitters that take turns with no pause for two, each once', async () => {
    const [a, b] = [1, 2].map((seed) => during(hiss(SECONDS, 500, 1500, seed), (t) => t % 4 < 1.9 === (seed === 1)))
    expect(
      azimuths(
        await listed(
          [
            [a, 100, 30],
            [b, 115, 30],
          ],
          50,
        ),
      ),
    ).toEqual([100, 115])
  })

  test('finds a carrier inside a wider signal, and two carriers from one mast', async () => {
    const arrivals = [
      [carrier(SECONDS, -3000), 50, 30],
      [carrier(SECONDS, -1000), 50, 30],
      [hiss(SECONDS, 500, 3000), 150, 30],
      [carrier(SECONDS, 1500), 250, 30, 0.3],
    ]
    expect(azimuths(await listed(arrivals, 50))).toEqual([50, 50, 150, 250])
  })

  test("does not list a strong signal's key clicks, but does a carrier 48 dB below it", async () => {
    const keyed = carrier(SECONDS, 1000, (t) => Number(t > 2.1 && t < 5.3))
    const rows = await listed(
      [
        [keyed, 70, 30],
        [carrier(SECONDS, -3000), 200, 30, 0.004],
      ],
      80,
    )
    expect(rows.map(({ frequencyHz }) => Math.round((frequencyHz - VHF_HZ) / 100))).toEqual([-30, 10])
  })

  test('lists each talker once', { tags: 'slow' }, async () => {
    const room = microphones(circle(6, 0.05))
    const [a, b] = [during(voice(SECONDS, 110), (t) => t < 5), during(voice(SECONDS, 190), (t) => t > 3)]
    expect(
      azimuths(
        await listed(
          [
            [a, 40, 10],
            [b, 150, 10],
          ],
          60,
          room,
        ),
      ),
    ).toEqual([40, 150])
  })

  test('keeps to a sector', async () => {
    const rows = await survey(record(RING, BUSY, { cn0: 48 }), RING, { azimuthsDeg: [100, 300] })
    expect(azimuths(rows)).toEqual([140, 260])
  })

  test('has error bars that cover the truth, and are not much wider', { tags: 'slow' }, async () => {
    const scores = []
    for (let seed = 1; seed <= 4; seed++) {
      const truths = [0, 1, 2, 3, 4].map((k) => (47 * seed + 71 * k) % 360)
      const arrivals = truths.map((azimuthDeg, k) => [
        hiss(SECONDS, 1500 * k - 3700, 1500 * k - 3200, seed + k),
        azimuthDeg,
        30,
      ])
      const rows = (await listed(arrivals, 33, RING, seed)).sort((a, b) => a.frequencyHz - b.frequencyHz)
      expect(rows).toHaveLength(5)
      scores.push(...rows.map((row, k) => azimuthError(row, truths[k]) / row.azimuthSdDeg))
    }
    const rms = Math.hypot(...scores) / Math.sqrt(scores.length)
    expect(rms).toBeGreaterThan(0.6)
    expect(rms).toBeLessThan(1.35)
  })
})

test('a listed signal can be tracked by its band and span, outside the search band', async () => {
  const rows = await analyze(record(RING, BUSY, { cn0: 48 }), RING, {
    band: [900, 2100],
    isBandAnywhere: true,
    spanS: [2, 5],
  })
  expect(rows.map(({ status }) => status[0]).join('')).toBe('eeoooeee')
  for (const row of okRows(rows)) expect(Math.abs(azimuthError(row, 140))).toBeLessThan(0.6)
})

test('the list is exported as CSV, JSON and SigMF annotations', async () => {
  const [capture, station, folder] = [captureOf(record(RING, BUSY, { cn0: 48 })), toStation(RING), newFolder()]
  const found = await surveyCapture(capture, station, {}, inlinePool)
  const exported = async (name) => {
    await exportSurvey(found, capture, join(folder, name), 'commandLine')
    return readFileSync(join(folder, name), 'utf8')
  }
  expect(csvParse(await exported('a.csv')).map((row) => Math.round(row.azimuth_deg))).toEqual([20, 140, 260])
  expect(JSON.parse(await exported('a.json'))).toMatchObject({ version: 1, signals: [{ signal: 1 }, {}, {}] })
  const { global, annotations } = JSON.parse(await exported('a.sigmf-meta'))
  expect(global).toMatchObject({ 'core:num_channels': 5, 'core:dataset': basename(capture.files[0]) })
  expect(Math.abs(annotations[1]['core:sample_start'] / 8192 - 2)).toBeLessThan(0.5)
  expect(Math.abs(annotations[1]['core:freq_lower_edge'] - VHF_HZ - 1000)).toBeLessThan(40)
  await expect(exported('a.sigmf-meta')).rejects.toThrow('already exists')
})

test('what is left of a hum beside a tone is not listed as a source overhead', { tags: 'slow' }, async () => {
  const station = stationFile(ell(10, 25))
  const recorded = render(station, [fixedTone(140, 50)], { seconds: 10, cn0: 35 })
  const amplitude = (2 * Math.SQRT2 * rms(recorded.samples.subarray(0, 20_000))) / Math.sqrt(1 + 2000 / 10 ** 3.5)
  recorded.samples = recorded.samples.map((value, at) => {
    const timeS = Math.floor(at / 5) / 4000
    const mainsRad = 2 * Math.PI * 50 * timeS + 1.2 * Math.sin(timeS / 10)
    let hum = 0
    for (let order = 1; order < 40; order += 2) hum += Math.cos(order * mainsRad + order ** 4)
    return (value + amplitude * (1 - 0.06 * (at % 5)) * hum) / 30
  })
  const rows = okRows(await survey(recorded, station))
  expect(rows.length).toBeGreaterThan(0)
  for (const row of rows) expect(row.elevationDeg).toBeCloseTo(50, -1)
})
