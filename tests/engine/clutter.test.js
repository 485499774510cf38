// Static, hum, local noise and echoes, made here and not by the simulator.
import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { analyze, noticesOf, okRows } from '../support/analyze'
import { saveWav } from '../support/files'
import { circle, cosineError, ell, errorDeg, gaussian, render, rms, stationFile, unit } from '../support/signal'
import { azimuthError, carrier, hiss, RATE_HZ, radio, record, ringBound, VHF_HZ, waveform } from '../support/waves'

const [SECONDS, CN0, TRUTH] = [32, 28, unit(205, 40)]
/** The noise in a complex sample, beside a waveform of unit power. */
const NOISE_SD = Math.sqrt(RATE_HZ / 10 ** (CN0 / 10))
const HF_HZ = 14e6
const RADIUS_M = (0.7 * VHF_HZ) / HF_HZ
const ring = (count) =>
  radio(circle(count, RADIUS_M), { carrierHz: HF_HZ, localOscillatorHz: HF_HZ - 1000, searchHalfWidthHz: 400 })
const [THREE, SEVEN] = [ring(3), ring(7)]
const beacon = (hz = 1037.3, gain = 1) => [carrier(SECONDS, hz), 205, 40, gain]

function storm(seed, azimuthDeg, overDb = 30) {
  const normal = gaussian(seed)
  const crashes = waveform(SECONDS, () => [0, 0])
  for (let count = 0; count < 4 * SECONDS; count++) {
    const at = Math.floor((Math.abs(1e3 * normal()) % 1) * (crashes.re.length - 40))
    const size = NOISE_SD * 10 ** ((overDb + 6 * normal()) / 20)
    for (let n = 0; n < 40; n++)
      for (const part of [crashes.re, crashes.im]) part[at + n] += size * normal() * Math.exp(-n / 16)
  }
  return [crashes, azimuthDeg, 15]
}

/** Odd harmonics that wander, and reach every input in phase, as a wave from the zenith would. */
function mains(hz, gain) {
  const comb = waveform(SECONDS, () => [0, 0])
  for (let n = 0; n < comb.re.length; n++) {
    const cycles = (hz * n) / RATE_HZ + 0.1 * Math.sin(n / RATE_HZ / 5)
    for (let order = 7; order < 32; order += 2) {
      comb.re[n] += Math.cos(2 * Math.PI * order * cycles + order ** 2)
      comb.im[n] += Math.sin(2 * Math.PI * order * cycles + order ** 2)
    }
  }
  return [comb, 0, 90, gain]
}

/** `overDb` is over the noise. */
const supply = (azimuthDeg, elevationDeg, overDb, [lowHz, highHz] = [0, 2000]) => [
  hiss(SECONDS, lowHz, highHz, azimuthDeg),
  azimuthDeg,
  elevationDeg,
  NOISE_SD * Math.sqrt((highHz - lowHz) / RATE_HZ) * 10 ** (overDb / 20),
]

const take = (station, arrivals) => saveWav(record(station, arrivals, { cn0: CN0 }))
const noteOf = async (code, ...analysis) => (await noticesOf(...analysis)).find((notice) => notice.code === code)
const overBound = (rows, { elements }, cn0 = CN0) =>
  rms(rows.map((row) => cosineError(row, TRUTH))) / ringBound(elements.length, 0.7, cn0, 0)
const deviations = (rows) => rms(rows.map((row) => azimuthError(row, 205) / row.azimuthSdDeg))

describe('a beacon keeps its rows and its accuracy', () => {
  test.each([
    ['static', () => [storm(1, 20, 40), storm(2, 110, 40), storm(3, 300, 40)], 'impulses'],
    ['50 Hz hum', () => [mains(50.2, 2)], 'hum'],
    ['60 Hz hum', () => [mains(59.9, 20)], 'hum'],
    ['a power supply', () => [supply(80, 3, 15)], 'local-noise'],
    ['noise in part of the band', () => [supply(80, 3, 15, [880, 1200])], 'local-noise'],
  ])('through %s, unless that is kept', { tags: 'slow' }, async (_, clutter, kind) => {
    const path = take(SEVEN, [beacon(), ...clutter()])
    const rows = okRows(await analyze(path, SEVEN))
    expect(rows).toHaveLength(SECONDS)
    expect(overBound(rows, SEVEN)).toBeLessThan(1.35)
    expect(deviations(rows)).toBeGreaterThan(0.65)
    expect(deviations(rows)).toBeLessThan(1.4)
    const kept = okRows(await analyze(path, SEVEN, { keeps: [kind, 'local-noise'], signal: 'tone' }))
    expect(kept.length < SECONDS / 2 || overBound(kept, SEVEN) > 2).toBe(true)
  })

  test('through all of them at once, and each is reported', async () => {
    const path = take(SEVEN, [beacon(), storm(1, 20, 40), mains(50.2, 2), supply(80, 3, 15)])
    const rows = okRows(await analyze(path, SEVEN))
    expect(rows.length).toBeGreaterThan(SECONDS - 2)
    expect(overBound(rows, SEVEN)).toBeLessThan(1.5)
    expect(rows[3].clutter).toMatchObject({ mainsHz: expect.closeTo(50.2, 1), localNoise: { outcome: 'nulled' } })
    const notes = Object.fromEntries((await noticesOf(path, SEVEN)).map((notice) => [notice.code, notice]))
    // Four crashes of 5 ms a second, which the filters lengthen.
    expect(notes['impulses-blanked'].share).toBeGreaterThan(0.02)
    expect(notes['impulses-blanked'].share).toBeLessThan(0.08)
    expect(notes['hum-removed'].mainsHz).toBeCloseTo(50.2, 1)
    expect(notes['local-noise'].overDb).toBeCloseTo(15, -0.3)
    expect(notes['local-noise'].from).toEqual([
      { azimuthDeg: expect.closeTo(80, 0), elevationDeg: expect.closeTo(3, -0.7) },
    ])
  })

  test('on an array too large for its gains to be solved', async () => {
    const station = ring(18)
    const arrivals = [
      [carrier(4, 1037.3), 205, 40],
      [hiss(4, 0, 2000), 80, 3, 2 * NOISE_SD],
    ]
    const rows = okRows(await analyze(take(station, arrivals), station))
    expect(rows.map((row) => row.clutter.localNoise.outcome)).toEqual(Array(4).fill('nulled'))
    expect(overBound(rows, station)).toBeLessThan(2)
  })

  test('when it is stronger than the crashes', { tags: 'slow' }, async () => {
    const rows = okRows(await analyze(take(THREE, [beacon(1037.3, 30), storm(1, 20), storm(2, 110)]), THREE))
    expect(overBound(rows, THREE, CN0 + 29.5)).toBeLessThan(1.35)
    expect(rms(rows.map(({ cn0DbHz }) => cn0DbHz - CN0 - 29.5))).toBeLessThan(1)
  })

  test('as it sweeps across a harmonic', { tags: 'slow' }, async () => {
    const sweep = [waveform(SECONDS, (t) => [1, 1035 * t + t ** 2 / 2]), 205, 40]
    const rows = okRows(await analyze(take(THREE, [sweep, mains(50, 2)]), THREE))
    expect(rows.length).toBeGreaterThan(SECONDS - 3)
    expect(deviations(rows)).toBeLessThan(1.4)
  })

  test('when it is smoothed from below the threshold', { tags: 'slow' }, async () => {
    const path = take(SEVEN, [beacon(1037.3, 0.1), storm(1, 20, 40), supply(80, 3, 15)])
    const rows = okRows(await analyze(path, SEVEN, { smooth: true, signal: 'tone' }))
    expect(rows.length).toBeGreaterThan(SECONDS - 3)
    expect(overBound(rows, SEVEN, CN0 - 20)).toBeLessThan(0.7)
  })
})

test.each([1000, 1050])(
  'a steady tone on a harmonic at %i Hz is kept, with error bars that cover',
  { tags: 'slow' },
  async (hz) => {
    const rows = okRows(await analyze(take(SEVEN, [beacon(hz, 10), mains(50, 1)]), SEVEN))
    expect(rows).toHaveLength(SECONDS)
    expect(deviations(rows)).toBeLessThan(1.4)
  },
)

test.each([
  ['too-few-elements', THREE, 80, 3],
  ['own-direction', SEVEN, 212, 40],
])(
  'a noise that cannot be nulled is %s, and widens the error bars',
  { tags: 'slow' },
  async (outcome, station, ...from) => {
    const path = take(station, [beacon(1037.3, 3), supply(...from, 15)])
    expect(await noteOf('local-noise', path, station)).toMatchObject({ outcome })
    const rows = okRows(await analyze(path, station))
    expect(rows.length).toBeGreaterThan(SECONDS / 2)
    expect(deviations(rows)).toBeLessThan(1.5)
  },
)

test.each([
  ['faint hum', () => [mains(50, 0.1)]],
  ['loud hum', () => [mains(60, 100)]],
  ['static', () => [storm(1, 20), storm(2, 110)]],
])('%s alone gives no bearing', { tags: 'slow' }, async (_, clutter) => {
  expect(okRows(await analyze(take(THREE, clutter()), THREE))).toEqual([])
})

test("an oscillator's wandering spike gives no bearing, and a tone beside it does", { tags: 'slow' }, async () => {
  const station = radio(undefined, { localOscillatorHz: VHF_HZ })
  const spike = [[carrier(SECONDS, 0), 0, 90, 100], ...[0, 120, 240].map((az) => [hiss(SECONDS, -3, 3, az), az, 20, 5])]
  expect(okRows(await analyze(take(station, spike), station, { signal: 'tone' }))).toEqual([])
  const rows = okRows(await analyze(take(station, [spike[0], beacon(6, 3)]), station))
  expect(rows).toHaveLength(SECONDS)
  expect(Math.max(...rows.map((row) => errorDeg(row, TRUTH)))).toBeLessThan(2)
})

test('a clean capture, a lone tone from the zenith and an even train of pulses lose nothing', {
  tags: 'slow',
}, async () => {
  const clean = take(THREE, [beacon()])
  const errors = async (settings) => (await analyze(clean, THREE, settings)).map((row) => errorDeg(row, TRUTH))
  expect(rms(await errors({})) / rms(await errors({ keeps: ['impulses', 'hum', 'local-noise'] }))).toBeCloseTo(1, 1)
  expect((await noticesOf(clean, THREE)).map(({ code }) => code)).toEqual(['signal-chosen', 'uncalibrated'])
  expect(okRows(await analyze(take(THREE, [[carrier(SECONDS, 1000), 0, 90]]), THREE))).toHaveLength(SECONDS)
  const pulses = carrier(SECONDS, 1100, (t) => (t % 0.25 > 0.1 && t % 0.25 < 0.1025 ? 30 : 0))
  const rows = okRows(await analyze(take(SEVEN, [[pulses, 205, 40]]), SEVEN))
  expect(rows).toHaveLength(SECONDS)
  expect(rows.filter((row) => row.clutter || errorDeg(row, TRUTH) > 2)).toEqual([])
})

describe('on five elements, with another direction in every window', () => {
  const [normal, seconds] = [gaussian(5), 100]
  const uniform = () => Math.abs(1e3 * normal()) % 1
  const cases = Array.from({ length: seconds + 1 }, () => ({
    angles: [
      [360 * uniform(), 25 + 40 * uniform()],
      [360 * uniform(), 60 * uniform()],
    ],
    cycles: uniform(),
  }))
  const wave = (k) => ({
    direction: (t) => unit(...cases[Math.floor(t)].angles[k]),
    cycles: (t) => 37 * t + k * cases[Math.floor(t)].cycles,
    amplitude: () => 1 - k / 2,
  })
  function isConfidentlyWrong(row) {
    const [azimuthDeg, elevationDeg] = cases[Math.floor(row.timeS)].angles[0]
    const offs = [
      azimuthError(row, azimuthDeg) / row.azimuthSdDeg,
      (row.elevationDeg - elevationDeg) / row.elevationSdDeg,
    ]
    return errorDeg(row, unit(azimuthDeg, elevationDeg)) > 3 && offs.some((off) => Math.abs(off) > 4)
  }

  test('an echo at half amplitude makes under 1 row in 20 confidently wrong', { tags: 'slow' }, async () => {
    const station = stationFile(ell(10, 25))
    const rows = okRows(await analyze(render(station, [wave(0), wave(1)], { seconds, cn0: 45 }), station))
    expect(rows.length).toBeGreaterThan(0.7 * seconds)
    expect(rows.filter(isConfidentlyWrong).length).toBeLessThan(seconds / 20)
  })

  /** One cable of a ring is 5 ns longer than its station says. */
  async function rowsWithLongCable(gainsDb, top) {
    const places = circle(5, 9)
    const clean = render(stationFile(places, { cableDelayNs: [0, 0, 5, 0, 0] }), [wave(0)], { seconds: 30, cn0: 200 })
    const noise = gaussian(6)
    const samples = clean.samples.map((value, at) => value * 10 ** (gainsDb[at % 5] / 20) + 0.07 * noise())
    return okRows(await analyze({ ...clean, samples }, stationFile(places, { top })))
  }

  test('a wrong delay is a poor fit, and no echo', async () => {
    const rows = await rowsWithLongCable([0, 0.1, -0.2, 0.2, 0])
    expect(rows.map(({ flags }) => flags)).toEqual(Array(30).fill(['poor-fit', 'uncalibrated']))
    expect(rows.filter(isConfidentlyWrong)).toEqual([])
  })

  test('nor is it a certain echo where calibration found the gains unequal', { tags: 'slow' }, async () => {
    const gainsDb = [0, 1.2, -1, 0.8, -1.3]
    const feeds = gainsDb.map((gainDb, i) => ({
      name: `E${i + 1}`,
      channel: i + 1,
      cableDelayNs: 0,
      audioDelayUs: 0,
      phaseOffsetDeg: 0,
      phaseSdDeg: 0.01,
      gainDb,
    }))
    const { calibration } = JSON.parse(readFileSync('tests/fixtures/station-v1-calibrated.json', 'utf8'))
    const rows = await rowsWithLongCable(gainsDb, { calibration: { ...calibration, reference: 'E1', feeds } })
    expect(rows.length).toBeGreaterThan(20)
    expect(rows.filter(isConfidentlyWrong)).toEqual([])
  })
})
