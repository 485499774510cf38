import { describe, expect, test } from 'vitest'
import { analyze, okRows, prepare } from '../support/analyze'
import { loopStation, ray, renderRays } from '../support/loops'
import { CARRIER_HZ, errorDeg, rms, unit } from '../support/signal'

const [SINGLE, THESIS, CROSSED] = [0, 1, 3].map((crossed) => loopStation(crossed))
const pair = (beatHz, key, apartDeg = 0) => [
  ray(1, 70, 50 + apartDeg / 2, 20 + beatHz / 2, key),
  ray(-1, 70, 50 - apartDeg / 2, 20 - beatHz / 2, key),
]
const errorsDeg = (rows, elevationDeg = 50) => okRows(rows).map((row) => errorDeg(row, unit(70, elevationDeg)))
const deviations = (rows, elevationDeg = 50) =>
  okRows(rows).flatMap((row) => [
    (row.azimuthDeg - 70) / row.azimuthSdDeg,
    (row.elevationDeg - elevationDeg) / row.elevationSdDeg,
  ])
const ofMode = (rows, mode) => rows.filter((row) => row.mode === mode)
const dashes = (t) => Number(t % 0.7 < 0.4)

describe('both loops together', () => {
  const fading = renderRays(CROSSED, pair(0.05), { seconds: 40, cn0: 24 })

  test('keep the rows that one loop loses in a fade, with honest error bars', async () => {
    const [one, both] = [await analyze(fading, SINGLE), await analyze(fading, CROSSED)]
    expect(okRows(one).length).toBeLessThan(38)
    expect(okRows(both)).toHaveLength(40)
    expect(rms(errorsDeg(both))).toBeLessThan(0.7 * rms(errorsDeg(one)))
    expect(rms(deviations(both))).toBeGreaterThan(0.7)
    expect(rms(deviations(both))).toBeLessThan(1.25)
  })

  test.each([
    ['every element', CROSSED],
    ['the reference only', THESIS],
  ])('on %s, smoothing carries every row through the fades', async (_, station) => {
    const rows = await analyze(fading, station, { smooth: true })
    expect(okRows(rows)).toHaveLength(40)
    expect(Math.max(...errorsDeg(rows))).toBeLessThan(2)
    expect(Math.max(...deviations(rows).map(Math.abs))).toBeLessThan(3.5)
  })

  test('sharpen a low elevation by the flattening of the rays, unless it disagrees with the phases', {
    tags: 'slow',
  }, async () => {
    const rays = [ray(1, 10, 25, 20.6), ray(-1, 10, 25, 19.4)]
    const capture = renderRays(CROSSED, rays, { seconds: 50, cn0: 30 })
    const mistaken = loopStation(3, { loops: Array(3).fill({ gain: 1.5 }) })
    const misses = async (station) => {
      const rows = okRows(await analyze(capture, station)).slice(10)
      expect(rms(rows.map((row) => (row.elevationDeg - 25) / row.elevationSdDeg))).toBeLessThan(1.3)
      return rms(rows.map((row) => row.elevationDeg - 25))
    }
    expect(await misses(CROSSED)).toBeLessThan(0.7 * (await misses(mistaken)))
  })

  test('count both rays when they are hertz apart', async () => {
    const rows = await analyze(renderRays(CROSSED, pair(4), { seconds: 4, cn0: 35 }), CROSSED)
    const powerDb = 10 * Math.log10(2 * (1 + Math.sin((50 * Math.PI) / 180) ** 2))
    for (const row of rows) expect(Math.abs(row.cn0DbHz - 35 - powerDb)).toBeLessThan(0.7)
  })

  test('do not null the key clicks of two rays as local noise', async () => {
    const capture = renderRays(CROSSED, pair(0.6, dashes), { seconds: 4, cn0: 50 })
    const rows = await analyze(capture, CROSSED, { signal: 'tone' })
    expect(okRows(rows)).toHaveLength(4)
    expect(rows.some((row) => row.clutter?.localNoise)).toBe(false)
  })

  test('do not take a neighbour from elsewhere for the other ray', async () => {
    const rays = [ray(1, 70, 50, 20), ray(-1, 200, 40, 24, () => 0.5)]
    const rows = await analyze(renderRays(CROSSED, rays, { seconds: 6, cn0: 45 }), CROSSED)
    expect(okRows(rows)).toHaveLength(6)
    expect(Math.max(...errorsDeg(rows))).toBeLessThan(1)
  })

  test('leave out second loops whose cables are not as the station says', async () => {
    const real = loopStation(3, { loops: [{}, { phaseOffsetDeg: 50 }] })
    const capture = renderRays(real, pair(0.3), { seconds: 10, cn0: 40 })
    expect(Math.max(...errorsDeg(await analyze(capture, CROSSED)))).toBeLessThan(2.5)
    expect(okRows(await analyze(capture, CROSSED, { modes: true }))).toHaveLength(0)
  })
})

describe('the two rays apart', () => {
  const turned = loopStation(3, { top: { rotationDeg: 35 }, loops: [{ gain: 0.6 }, { gain: 0.6 }, { gain: 0.6 }] })

  test.each([
    ['a fifth of a bin apart', CROSSED, 0.2],
    ['on a turned array with weaker second loops', turned, -1.3],
    ['keyed', CROSSED, 0.6, dashes],
    ['with both loops on the reference only', THESIS, 3],
  ])('each has its own frequency and direction: %s', { tags: 'slow' }, async (_, station, beatHz, key) => {
    const capture = renderRays(station, pair(beatHz, key, 3), { seconds: 10, cn0: 48 })
    const rows = await analyze(capture, station, { modes: true })
    for (const [mode, sense] of Object.entries({ clockwise: 1, anticlockwise: -1 })) {
      const own = ofMode(rows, mode)
      expect(okRows(own)).toHaveLength(10)
      expect(rms(own.map((row) => row.frequencyHz - CARRIER_HZ - 20 - (sense * beatHz) / 2))).toBeLessThan(0.04)
      expect(rms(errorsDeg(own, 50 + 1.5 * sense))).toBeLessThan(0.6)
      expect(rms(deviations(own, 50 + 1.5 * sense))).toBeLessThan(1.6)
    }
    const faraday = ofMode(rows, 'clockwise').map((row) => row.faraday)
    expect(rms(faraday.map(({ rateDegPerS }) => rateDegPerS - 180 * beatHz))).toBeLessThan(6)
    expect(Math.abs(faraday[9].rotationDeg - faraday[0].rotationDeg - 9 * 180 * beatHz)).toBeLessThan(6)
  })

  test('where single loops cannot part them, the error bars cover both', async () => {
    const rows = await analyze(renderRays(THESIS, pair(0.1, undefined, 1.5), { seconds: 10, cn0: 40 }), THESIS, {
      modes: true,
    })
    expect(okRows(rows).length).toBeGreaterThan(16)
    expect(rms(deviations(ofMode(rows, 'clockwise'), 50.75))).toBeLessThan(1.5)
  })

  test('one ray alone leaves the other without a signal, and no rotation', async () => {
    const rows = await analyze(renderRays(CROSSED, [ray(-1, 70, 30, 20)], { seconds: 4, cn0: 55 }), CROSSED, {
      modes: true,
    })
    expect(rows.map(({ status }) => status)).toEqual(Array(4).fill(['no-signal', 'ok']).flat())
    expect(rows.some((row) => row.faraday)).toBe(false)
  })

  test('a wave along the ground has no sense of rotation to report', async () => {
    const rows = await analyze(renderRays(CROSSED, [ray(1, 45, 0, 20)], { seconds: 10, cn0: 45 }), CROSSED, {
      modes: true,
    })
    expect(okRows(rows)).toHaveLength(0)
  })

  test('the count of turns starts afresh after a long silence', async () => {
    const rays = pair(0.7, (t) => Number(t < 3 || t >= 15))
    const rows = await analyze(renderRays(CROSSED, rays, { seconds: 18, cn0: 40 }), CROSSED, { modes: true })
    expect(ofMode(rows, 'clockwise').flatMap((row) => row.faraday?.run ?? [])).toEqual([1, 1, 1, 2, 2, 2])
  })

  test.each([
    [SINGLE, {}, /--modes does not suit Test: one loop cannot tell/],
    [CROSSED, { estimator: 'zc' }, /zc measures one waveform/],
    [CROSSED, { sources: 2 }, /two rays of one tone/],
  ])('refuses what cannot part them', (station, settings, reason) => {
    const capture = renderRays(CROSSED, pair(1), { seconds: 1, cn0: 40 })
    expect(() => prepare(capture, station, { ...settings, modes: true })).toThrow(reason)
  })
})
