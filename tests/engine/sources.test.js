// Several sources, and where to look for them.
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { isInSector, sectorOf } from '../../main/engine/array/sector'
import { toStation } from '../../main/formats/station/station-file'
import { calibrateFrom } from '../../main/library/calibration/calibrate'
import { analyze, CONTEXT, captureOf, noticesOf, okRows } from '../support/analyze'
import { saveWav } from '../support/files'
import { ORBIT, START_MS, zacube } from '../support/orbit'
import {
  CARRIER_HZ,
  circle,
  ell,
  errorDeg,
  fixedTone,
  gaussian,
  render,
  rms,
  stationFile,
  unit,
} from '../support/signal'
import { azimuthError, carrier, hiss, microphones, radio, record, voice } from '../support/waves'

const RING = radio()
const nearest = (row, directions) => Math.min(...directions.map((direction) => errorDeg(row, direction)))

describe('two AM stations on one frequency', () => {
  const station = (seed) => {
    const { re: programme } = hiss(4, 50, 1200, seed)
    return carrier(4, 1000, (_, n) => 1 + 0.6 * programme[n])
  }
  const path = saveWav(
    record(
      RING,
      [
        [station(1), 70, 35],
        [station(2), 110, 35, 0.8],
      ],
      { cn0: 55 },
    ),
  )
  const truths = [unit(70, 35), unit(110, 35)]

  test.each([
    ['ml', 2],
    ['ml', 'auto'],
    ['music', 2],
    ['capon', 2],
    ['gcc-phat', 2],
  ])('are parted by %s with %s sources', async (estimator, sources) => {
    const rows = await analyze(path, RING, { estimator, sources })
    expect(rows.map((row) => row.status)).toEqual(Array(8).fill('ok'))
    // Capon draws close sources toward each other, and its error bars say so.
    const limitOf = (row) => (estimator === 'capon' ? 2 * row.azimuthSdDeg : 1.2)
    for (const row of rows) expect(errorDeg(row, truths[row.source - 1])).toBeLessThan(limitOf(row))
  })

  test('give the stronger when one is asked for, and say that there is more', async () => {
    for (const row of await analyze(path, RING, { smooth: true })) {
      expect(row).toMatchObject({ status: 'ok', flags: ['other-source', 'uncalibrated'] })
      expect(errorDeg(row, truths[0])).toBeLessThan(1.2)
    }
    expect(await noticesOf(path, RING)).toContainEqual({ code: 'more-sources' })
  })

  test('get no sure bearing from a method that follows one', async () => {
    expect(okRows(await analyze(path, RING, { estimator: 'correlative' }))).toEqual([])
  })
})

test('auto counts three bands on top of each other, and one as one', async () => {
  const six = radio(circle(6, 0.8))
  const arrivals = [20, 140, 250].map((azimuthDeg, i) => [hiss(2, 0, 2000, i), azimuthDeg, 30, 1 - 0.2 * i])
  const rows = await analyze(record(six, arrivals, { cn0: 50, gains: [1, 1.2, 0.9, 1, 0.8, 1.1] }), six, {
    sources: 'auto',
  })
  expect(rows.map((row) => errorDeg(row, unit(arrivals[row.source - 1][1], 30)) < 1)).toEqual(Array(6).fill(true))
  expect(await analyze(record(six, arrivals.slice(0, 1), { cn0: 50 }), six, { sources: 'auto' })).toHaveLength(2)
})

test.each(['ml', 'gcc-phat'])('%s keeps two talkers under their own numbers', { tags: 'slow' }, async (estimator) => {
  const station = microphones(circle(6, 0.05))
  const arrivals = [
    [voice(4, 110), 30, 10],
    [voice(4, 190), 130, 10, 0.8],
  ]
  const rows = await analyze(record(station, arrivals, { cn0: 60 }), station, { estimator, sources: 2 })
  expect(okRows(rows)).toHaveLength(8)
  for (const row of rows) expect(Math.abs(azimuthError(row, [30, 130][row.source - 1]))).toBeLessThan(2)
})

describe('a sector', () => {
  test('runs clockwise from its first azimuth', () => {
    const degrees = fc.integer({ min: 0, max: 359 })
    fc.assert(
      fc.property(degrees, fc.integer({ min: 1, max: 359 }), degrees, (from, span, along) => {
        expect(isInSector(sectorOf([from, (from + span) % 360]), unit(from + along + 0.5, 20))).toBe(along < span)
      }),
      { seed: 1 },
    )
    expect(isInSector(sectorOf([0, 360]), unit(180, 5))).toBe(true)
  })

  const line = radio([0, 1, 2, 3].map((i) => [1.85 * i, 0]))
  const limits = { azimuthsDeg: [330, 30], elevationsDeg: [0, 0] }
  const onLine = saveWav(record(line, [[hiss(16, 0, 2000), 342, 0]], { cn0: 40 }))

  test.each([false, true])('gives a sparse straight array a bearing (smoothed: %s)', async (smooth) => {
    const rows = okRows(await analyze(onLine, { ...line, ...limits }, { smooth }))
    expect(rows).toHaveLength(16)
    expect(rms(rows.map((row) => azimuthError(row, 342)))).toBeLessThan(0.1)
    // Smoothed rows share one error between them.
    expect(rms(rows.map((row) => azimuthError(row, 342) / row.azimuthSdDeg))).toBeLessThan(smooth ? 3 : 1.5)
  })

  test('leaves it unsure while both sides of the line, or any elevation, are allowed', async () => {
    expect(okRows(await analyze(onLine, line, { elevationsDeg: [0, 0] }))).toEqual([])
    expect(okRows(await analyze(onLine, line, { azimuthsDeg: [270, 90] }))).toEqual([])
  })

  test('settles the lobes of a sparse array, however many', async () => {
    const sparse = stationFile(ell(120))
    const signal = render(sparse, [fixedTone(200, 50)], { seconds: 2, cn0: 40 })
    const rows = await analyze(signal, sparse, { azimuthsDeg: [194, 206], elevationsDeg: [45, 55] })
    expect(okRows(rows).map((row) => errorDeg(row, unit(200, 50)) < 0.2)).toEqual([true, true])
  })

  test('takes the weaker source inside it, and never passes off one from outside', async () => {
    const path = saveWav(
      record(
        RING,
        [
          [hiss(2, 0, 2000, 1), 200, 30],
          [hiss(2, 0, 2000, 2), 60, 30, 0.5],
        ],
        { cn0: 50 },
      ),
    )
    for (const row of await analyze(path, RING, { azimuthsDeg: [0, 90] }))
      expect(nearest(row, [unit(60, 30)])).toBeLessThan(1)
    for (const row of await analyze(path, RING, { azimuthsDeg: [210, 300] }))
      expect(row).toMatchObject({ status: 'ambiguous', flags: ['outside-sector'] })
  })

  test('lets a flat array look down', async () => {
    const [row] = await analyze(record(RING, [[hiss(1, 0, 2000), 60, -30]], { cn0: 50 }), RING, {
      elevationsDeg: [-90, 0],
    })
    expect(errorDeg(row, unit(60, -30))).toBeLessThan(0.5)
  })
})

test("an orbit picks the satellite's band beside a stronger fixed one", { tags: 'slow' }, async () => {
  const station = stationFile(ell(10), { receiver: { searchHalfWidthHz: 700 } })
  const startMs = START_MS + 150_000
  const keyed = (source, seed, size) => {
    const symbols = Array.from({ length: 50 * 160 }, gaussian(seed))
    return {
      ...source,
      amplitude: (t) => size * Math.sign(symbols[Math.floor(50 * t)]) * Math.sin(Math.PI * ((50 * t) % 1)),
    }
  }
  const beacon = zacube({ offsetHz: 0, refraction: 0, startMs })
  const signal = render(station, [keyed(beacon, 1, 1), keyed(fixedTone(300, 15, -550), 2, 3)], {
    seconds: 160,
    cn0: 38,
  })
  const rows = okRows(await analyze(signal, station, { orbit: ORBIT, startMs }))
  expect(rows.length).toBeGreaterThan(155)
  expect(rms(rows.map((row) => errorDeg(row, beacon.direction(row.timeS))))).toBeLessThan(1)
  expect(rms(rows.map((row) => row.frequencyHz - CARRIER_HZ))).toBeGreaterThan(50)
})

test.each([
  [
    'noise from a known direction',
    hiss(4, -500, 2500),
    { kind: 'direction', azimuthDeg: 140, elevationDeg: 20 },
    [140, 20],
  ],
  ['noise through a splitter', hiss(4, -2000, 4000), { kind: 'splitter' }, [0, 90]],
  [
    'pulses',
    carrier(4, 900, (t) => 7 * Number(t % 0.5 > 0.2 && t % 0.5 < 0.21)),
    { kind: 'direction', azimuthDeg: 10, elevationDeg: 5 },
    [10, 5],
  ],
])('a station is calibrated by %s', { tags: 'slow' }, async (_, wave, reference, from) => {
  const real = radio(undefined, {}, { cableDelayNs: [0, 1.1, -2, 0.6, 2.5] })
  const takes = [{ capture: captureOf(record(real, [[wave, ...from]], { cn0: 55 })), settings: {} }]
  const { station } = await calibrateFrom(takes, toStation(RING), reference, CONTEXT, {})
  expect(station.elements.map(({ cableDelayNs }) => cableDelayNs)).toEqual(
    [0, 1.1, -2, 0.6, 2.5].map((ns) => expect.closeTo(ns, 2)),
  )
  expect(station.calibration.windows).toBe(4)
})
