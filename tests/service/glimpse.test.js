import { expect, test } from 'vitest'
import { createCache } from '../../main/library/analysis/cache'
import { glimpseRows } from '../../main/library/analysis/glimpse'
import { analyze, CONTEXT, okRows, prepare } from '../support/analyze'
import { saveWav } from '../support/files'
import { ORBIT, START_MS, zacube } from '../support/orbit'
import { cosineBound, cosineError, ell, fixedTone, render, stationFile } from '../support/signal'

const PLACES = ell(10)
const STATION = stationFile(PLACES, { receiver: { localOscillatorHz: 14_098_550 } })
const CN0 = 35
const startMs = START_MS + 150_000
const SETTINGS = { orbit: ORBIT, startMs }
const BEACON = zacube({ startMs, offsetHz: 12 })
const CARRIER = fixedTone(250, 10, 60, 2)

const captureOf = (sources) => saveWav(render(STATION, sources, { seconds: 104, rateHz: 2000, cn0: CN0 }))
const glimpse = (path, settings = {}, station = STATION, context = CONTEXT) =>
  glimpseRows(prepare(path, station, { ...SETTINGS, ...settings }), context, {})
const crowded = captureOf([BEACON, CARRIER])

test('a glimpse shows the satellite and not a stronger carrier, and leaves the track as it was', async () => {
  const context = { ...CONTEXT, cache: createCache() }
  const all = await glimpse(crowded, {}, STATION, context)
  const rows = okRows(all)
  expect(rows.length).toBeGreaterThan(14)
  for (const row of rows) {
    expect(cosineError(row, BEACON.direction(row.timeS))).toBeLessThan(3 * cosineBound(PLACES, CN0))
    // No line may join two of them, since nothing is known of the windows between.
    expect(all[all.indexOf(row) + 1].azimuthDeg).toBeUndefined()
  }
  const track = await analyze(crowded, STATION, SETTINGS, context)
  expect(track).toEqual(await analyze(crowded, STATION, SETTINGS, { ...CONTEXT, cache: createCache() }))
  for (const row of rows)
    expect(row.azimuthDeg).toBeCloseTo(track.find(({ timeS }) => timeS === row.timeS).azimuthDeg, 1)
  expect(await glimpse(crowded, {}, STATION, context)).toEqual([])
})

test('a glimpse leaves out what the user excluded', async () => {
  const rows = okRows(await glimpse(crowded, { exclusions: [[0, 50]] }))
  expect(rows.length).toBeGreaterThan(5)
  expect(rows[0].timeS).toBeGreaterThan(50)
})

test.each([
  ['a comb of steady carriers', [-90, -30, 20, 60, 110].map((hz) => fixedTone(250, 10, hz))],
  ['a Doppler curve that runs backward', [{ ...BEACON, cycles: (t) => -BEACON.cycles(t) }]],
  ['a beacon heard for a few seconds only', [{ ...BEACON, amplitude: (t) => Number(t < 20) }]],
])('%s gives no glimpse', async (_, sources) => {
  expect(await glimpse(captureOf(sources))).toEqual([])
})

test('a station that fits badly gives only doubtful rows', async () => {
  const wrong = stationFile(ell(3), { receiver: STATION.receiver, phaseOffsetDeg: [0, 150, 0] })
  const rows = await glimpse(crowded, {}, wrong)
  expect(rows.filter(({ status }) => status === 'ambiguous').length).toBeGreaterThan(14)
  expect(okRows(rows)).toEqual([])
})
