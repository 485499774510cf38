// Signals that are not one steady tone.
import { describe, expect, test } from 'vitest'
import { ESTIMATORS } from '../../main/engine/estimate'
import { analyze, noticesOf, okRows } from '../support/analyze'
import { saveWav } from '../support/files'
import { circle, cosineError, errorDeg, gaussian, rms, unit } from '../support/signal'
import {
  azimuthError,
  carrier,
  hiss,
  microphones,
  RATE_HZ,
  radio,
  record,
  ringBound,
  VHF_HZ,
  voice,
  waveform,
} from '../support/waves'

const RING = radio()
const TRUTH = unit(205, 40)
const COVARIANCE_METHODS = ESTIMATORS.filter(({ tone }) => !tone).map(({ id }) => id)

const bpsk = (seconds) => {
  const symbols = Array.from({ length: 512 * seconds }, gaussian(3))
  return carrier(seconds, 1300, (t) => Math.sign(symbols[Math.floor(512 * t)]))
}
const collar = (seconds) => carrier(seconds, 1300, (t) => (Math.abs((t % 1) - 0.4) < 0.01 ? 50 ** 0.5 : 0))

test.each([
  ['BPSK', bpsk, 'band', 30, 800, 1.25],
  ['a band under the noise', (seconds) => hiss(seconds, 300, 2300), 'band', 30, 2000, 1.25],
  ['pulses', collar, 'pulses', 23, 2, 1.4],
  ['a weak carrier in its own band', (seconds) => withPilot(hiss(seconds, 800, 1800)), 'tone', 36, 1000, 1.25],
])(
  'the defaults put %s near the bound, with error bars that fit',
  { tags: 'slow' },
  async (_, make, kind, cn0, cells, limit) => {
    const path = saveWav(record(RING, [[make(64), 205, 40]], { cn0 }))
    const rows = okRows(await analyze(path, RING))
    expect(rows).toHaveLength(64)
    const ratio = rms(rows.map((row) => cosineError(row, TRUTH))) / ringBound(5, 0.7, cn0, cells)
    expect(ratio).toBeGreaterThan(0.8)
    expect(ratio).toBeLessThan(limit)
    expect(rms(rows.map((row) => azimuthError(row, 205) / row.azimuthSdDeg))).toBeCloseTo(1, 0.3)
    expect(Math.abs(rms(rows.map((row) => row.cn0DbHz)) - cn0)).toBeLessThan(0.8)
    expect(rms(rows.map((row) => row.frequencyHz - VHF_HZ - 300))).toBeLessThan(60)
    expect(await noticesOf(path, RING)).toMatchObject([{ code: 'signal-chosen', kind }, { code: 'uncalibrated' }])
  },
)

/** A twentieth of the power in a carrier at 1300 Hz. */
function withPilot(band) {
  const pilot = carrier(band.re.length / RATE_HZ, 1300)
  const mix = (part) => band[part].map((value, n) => 0.95 ** 0.5 * value + 0.05 ** 0.5 * pilot[part][n])
  return { ...band, re: mix('re'), im: mix('im') }
}

describe.each(COVARIANCE_METHODS)('%s', (estimator) => {
  const square = radio(circle(4, 0.6), {}, { cableDelayNs: [0, 1.3, -2, 0.4], audioDelayUs: [0, 90, 0, -150] })
  const room = microphones(circle(4, 0.04))

  test.each([
    ['a band through unequal delays', square, hiss(2, -500, 2500), 'band'],
    ['pulses', square, collar(2), 'pulses'],
    ['four octaves of sound', room, hiss(2, 240, 3800), 'band'],
  ])('finds %s', async (_, station, wave, signal) => {
    const rows = await analyze(record(station, [[wave, 205, 40]], { cn0: 55 }), station, { estimator, signal })
    expect(rows.map((row) => row.status)).toEqual(['ok', 'ok'])
    for (const row of rows) expect(errorDeg(row, TRUTH)).toBeLessThan(0.7)
  })
})

test('a signal that fills the band is found with unequal gains and DC offsets, and a noisy input counts for less', {
  tags: 'slow',
}, async () => {
  const clean = record(RING, [[hiss(32, -RATE_HZ / 2, RATE_HZ / 2), 205, 40]], { cn0: 42, gains: [1, 0.15, 1, 1.4, 1] })
  const samples = clean.samples.map((value, i) => value * [0.3, 0.3, 1, 1, 0.05, 0.05][(i % 10) % 6] + 0.02 * (i % 10))
  const rows = okRows(await analyze({ ...clean, samples }, RING))
  expect(rows).toHaveLength(32)
  expect(rms(rows.map((row) => errorDeg(row, TRUTH)))).toBeLessThan(0.8)
  expect(rms(rows.map((row) => azimuthError(row, 205) / row.azimuthSdDeg))).toBeCloseTo(1, 0.1)
})

describe('a tone beside a stronger band from elsewhere', () => {
  const path = saveWav(
    record(
      RING,
      [
        [carrier(8, -600), 205, 40],
        [hiss(8, 1000, 2500), 80, 20, 4],
      ],
      { cn0: 35 },
    ),
  )

  test('is the one followed, and the band is named', async () => {
    for (const row of await analyze(path, RING)) expect(errorDeg(row, TRUTH)).toBeLessThan(2)
    expect(await noticesOf(path, RING)).toMatchObject([
      { code: 'signal-chosen', kind: 'tone', lowHz: expect.closeTo(-600, 0) },
      { code: 'stronger-signal', kind: 'band', overDb: expect.closeTo(12, -0.3), lowHz: expect.closeTo(1000, -2.3) },
      { code: 'uncalibrated' },
    ])
  })

  test('gives way when a band is asked for', async () => {
    for (const row of await analyze(path, RING, { signal: 'band' })) expect(errorDeg(row, unit(80, 20))).toBeLessThan(2)
  })
})

test('a method that needs a tone gives no sure bearing of a band, and a station that expects one points to the band', {
  tags: 'slow',
}, async () => {
  const path = saveWav(record(RING, [[bpsk(8), 205, 40]], { cn0: 45 }))
  expect(okRows(await analyze(path, RING, { estimator: 'fft' }))).toEqual([])
  expect(await noticesOf(path, RING, { estimator: 'fft' })).toMatchObject([
    { code: 'method-misses-signal', kind: 'band' },
  ])
  expect(await noticesOf(path, radio(undefined, { signal: 'tone' }))).toMatchObject([
    { code: 'no-tone-but', kind: 'band' },
    { code: 'uncalibrated' },
  ])
})

test('smoothing narrows the error of a band', { tags: 'slow' }, async () => {
  const path = saveWav(record(RING, [[hiss(32, 300, 2300), 205, 40]], { cn0: 30 }))
  const errorWith = async (smooth) => rms((await analyze(path, RING, { smooth })).map((row) => errorDeg(row, TRUTH)))
  expect(await errorWith(true)).toBeLessThan((await errorWith(false)) / 2)
})

describe('a talker in a room', () => {
  const station = microphones(circle(4, 0.06))
  const [talk, normal] = [voice(4, 130), gaussian(5)]
  // The floor, the ceiling, and then walls from all round: together twice the power of the direct sound.
  const echoes = Array.from({ length: 40 }, (_, k) => [
    talk,
    137.5 * k,
    35 * normal(),
    0.36 * 0.95 ** k,
    0.008 + 0.004 * k,
  ])
  const arrivals = [[talk, 60, 10], [talk, 60, -50, 0.6, 0.0024], [talk, 60, 60, 0.45, 0.0051], ...echoes]
  const path = saveWav(record(station, arrivals, { cn0: 60 }))

  test.each(['ml', 'gcc-phat'])(
    'is found by %s, whose error bars cover what the echoes do to elevation',
    { tags: 'slow' },
    async (estimator) => {
      const rows = await analyze(path, station, { estimator, sources: 'auto' })
      expect(rows.map((row) => row.status)).toEqual(Array(4).fill('ok'))
      expect(rms(rows.map((row) => azimuthError(row, 60)))).toBeLessThan(2)
      for (const row of rows) expect(Math.abs(row.elevationDeg - 10)).toBeLessThan(2.5 * row.elevationSdDeg)
    },
  )
})

describe('infrasound', () => {
  const station = microphones(
    [
      [-60, -40],
      [-30, 80],
      [90, -20],
      [10, -10],
    ],
    { carrierHz: 2.75, searchHalfWidthHz: 2.25 },
  )

  test('gets a longer window, and a trace velocity even beyond the wave speed', async () => {
    const wave = hiss(64, 0.5, 5, 1, 32)
    const path = saveWav(record(station, [[wave, 250, 30]], { cn0: 20 }))
    expect(await noticesOf(path, station)).toContainEqual({ code: 'window-chosen', windowS: 10, reason: 'slow' })
    for (const waveSpeedMps of [343, 410]) {
      const rows = okRows(await analyze(path, { ...station, waveSpeedMps })).slice(0, 6)
      expect(rows.map((row) => row.timeS)).toEqual([5, 15, 25, 35, 45, 55])
      expect(rms(rows.map((row) => azimuthError(row, 250)))).toBeLessThan(1.5)
      expect(rms(rows.map((row) => row.traceVelocityMps - 343 / Math.cos(Math.PI / 6)))).toBeLessThan(12)
    }
  })

  test('wind on each sensor is no signal', { tags: 'slow' }, async () => {
    const [normal, levels] = [gaussian(2), [0, 0, 0, 0]]
    const samples = Float32Array.from({ length: 4 * 32 * 3000 }, (_, i) => {
      levels[i % 4] = 0.98 * levels[i % 4] + 0.01 * normal()
      return levels[i % 4] + 0.1 * (i % 4)
    })
    expect(okRows(await analyze({ samples, channels: 4, rateHz: 32 }, station))).toEqual([])
  })
})

describe('the ends of a capture', () => {
  const cut = (signal, seconds) => ({
    ...signal,
    samples: signal.samples.subarray(0, Math.round(seconds * signal.rateHz) * signal.channels),
  })
  const late = record(RING, [[waveform(4, (t) => [Number(t > 2.1), 1100 * t]), 205, 40]], { cn0: 50 })

  test('a quarter of a window gets a row at its own centre', async () => {
    const rows = await analyze(cut(late, 2.75), RING)
    expect(rows.map((row) => row.status)).toEqual(['no-signal', 'no-signal', 'ok'])
    expect(rows[2]).toMatchObject({ timeS: expect.closeTo(2.375, 6), flags: ['short-window', 'uncalibrated'] })
    expect(errorDeg(rows[2], TRUTH)).toBeLessThan(0.5)
  })

  test('less than that is said to be left out', async () => {
    expect(await noticesOf(cut(late, 3.125), RING)).toContainEqual({ code: 'end-left-out', leftS: 0.125 })
  })

  test('a capture of 80 µs at 100 MS/s is one window', async () => {
    const fast = radio(circle(5, 0.07), { carrierHz: 1.4e9, localOscillatorHz: 1.4e9, searchHalfWidthHz: 40e6 })
    const rows = await analyze(record(fast, [[hiss(8192e-8, -30e6, 30e6, 1, 1e8), 205, 40]], { cn0: 90 }), fast)
    expect(rows).toMatchObject([{ status: 'ok', timeS: expect.closeTo(4096e-8, 9), flags: ['uncalibrated'] }])
    expect(errorDeg(rows[0], TRUTH)).toBeLessThan(0.5)
  })

  test('a window too long to hold is streamed', { tags: 'slow' }, async () => {
    const wide = radio(undefined, { searchHalfWidthHz: 120e3 })
    const signal = record(wide, [[hiss(1, -50e3, 50e3, 1, 2 ** 18), 205, 40]], { cn0: 45 })
    const [row] = await analyze(signal, wide, { signal: 'band' })
    expect(errorDeg(row, TRUTH)).toBeLessThan(0.5)
    expect(row.cn0DbHz).toBeCloseTo(45, 0)
  })
})
