import { describe, expect, test } from 'vitest'
import { meanBearings } from '../../main/engine/track/mean/mean-bearing'
import { toStation } from '../../main/formats/station/station-file'
import { describeMean } from '../../plots/mean-text'
import { analyze } from '../support/analyze'
import { circle, fixedTone, flyby, gaussian, render, rms, stationFile } from '../support/signal'

const RING = stationFile(circle(5, 6))
const apart = (a, b) => ((a - b + 540) % 360) - 180
const meansOf = (rows, { station = RING, windowS = 1, smooth = false } = {}) =>
  meanBearings(rows, { station: toStation(station), windowS, isSmoothed: smooth })
const rowsOf = (count, azimuthAt, more = {}) =>
  Array.from({ length: count }, (_, i) => ({
    timeS: i + 0.5,
    source: 1,
    status: 'ok',
    flags: [],
    azimuthDeg: (azimuthAt(i) + 360) % 360,
    azimuthSdDeg: 1,
    ...more,
  }))

/** Errors in stated deviations: about 95% lie within 2, and their RMS shows that the bars are not merely wide. */
function expectHonest(name, scores, leastRms = 0.5) {
  const covered = scores.filter((score) => Math.abs(score) < 2).length / scores.length
  console.info(
    `${name}: ${scores.length} runs, ${(100 * covered).toFixed(0)}% within 2 SD, RMS ${rms(scores).toFixed(2)}`,
  )
  // Three binomial deviations below 95%.
  expect(covered).toBeGreaterThan(0.95 - 3 * Math.sqrt((0.95 * 0.05) / scores.length))
  expect(rms(scores)).toBeGreaterThan(leastRms)
}
const scoreOf = ({ deg, sdDeg }, trueDeg) => apart(deg, trueDeg) / sdDeg

test('359° and 1° average to north', () => {
  const [mean] = meansOf(rowsOf(40, (i) => (i % 2 ? 359 : 1)))
  expect(apart(mean.angle.deg, 0)).toBeCloseTo(0, 9)
  expect(describeMean(mean, false)).toContain('azimuth 0.00° ± 0.16°')
  expect(mean.histogram.counts.filter(Boolean)).toEqual([20, 20])
})

describe('the error bar covers the truth', () => {
  const RUNS = 60
  test.each([
    ['separate windows', {}, 0.5],
    ['overlapping windows', { hopS: 0.2 }, 0.5],
    ['smoothed rows', { smooth: true }, 0.25],
  ])('with %s', { tags: 'slow' }, async (name, settings, leastRms) => {
    const means = []
    for (let seed = 1; seed <= RUNS; seed++) {
      const signal = render(RING, [fixedTone(0.2, 40)], { seconds: 12, cn0: 28, seed, rateHz: 3000 })
      means.push(...meansOf(await analyze(signal, RING, settings), settings))
    }
    expectHonest(
      name,
      means.map(({ angle }) => scoreOf(angle, 0.2)),
      leastRms,
    )
    expectHonest(
      `${name}, elevation`,
      means.map(({ elevation }) => scoreOf(elevation, 40)),
      leastRms / 2,
    )
  })

  test('for the cone of a straight array', { tags: 'slow' }, async () => {
    const line = stationFile([0, 6, 12].map((eastM) => [eastM, 0]))
    const scores = []
    for (let seed = 1; seed <= RUNS; seed++) {
      const rows = await analyze(render(line, [fixedTone(30, 0)], { seconds: 8, cn0: 30, seed, rateHz: 3000 }), line)
      const [{ axis, angle }] = meansOf(rows, { station: line })
      expect(axis.azimuthDeg).toBeCloseTo(90)
      scores.push(scoreOf(angle, 60))
    }
    expectHonest('cone', scores)
  })

  test("with a calibration's error, which no number of rows removes", { tags: 'slow' }, async () => {
    const feeds = RING.elements.map(({ name, channel }, i) => ({
      name,
      channel,
      phaseSdDeg: i ? 3 * Math.SQRT2 : undefined,
    }))
    const calibrated = { ...toStation(RING), calibration: { feeds, frequencyHz: RING.receiver.carrierHz } }
    const scores = []
    for (let seed = 1; seed <= RUNS; seed++) {
      const normal = gaussian(1000 + seed)
      const real = { ...RING, elements: RING.elements.map((one) => ({ ...one, phaseOffsetDeg: 3 * normal() })) }
      const [{ azimuthDeg }] = await analyze(render(real, [fixedTone(100, 30)], { seconds: 1, seed }), RING)
      const rows = rowsOf(400, () => azimuthDeg + 2 * normal(), {
        azimuthSdDeg: 2.3,
        elevationDeg: 30,
        elevationSdDeg: 3,
      })
      scores.push(scoreOf(meanBearings(rows, { station: calibrated, windowS: 1, isSmoothed: false })[0].angle, 100))
    }
    expectHonest('calibration', scores, 0.7)
  })

  test.each([
    ['errors that last a twentieth of the track', 0.9, 1],
    ['errors that last a tenth of the track', 0.95, 1],
    ['scatter three times the error bars', 0, 3],
  ])('with %s', { tags: 'slow' }, (name, kept, sdDeg) => {
    const scores = Array.from({ length: 400 }, (_, seed) => {
      const normal = gaussian(seed + 1)
      let error = normal()
      const rows = rowsOf(200, () => {
        error = kept * error + Math.sqrt(1 - kept ** 2) * normal()
        return 70 + sdDeg * error
      })
      return scoreOf(meansOf(rows)[0].angle, 70)
    })
    expectHonest(name, scores, 0.05)
  })
})

test.each([150e3, 5e3])('a satellite that passes %d m from overhead has no mean', async (missM) => {
  const rows = await analyze(render(RING, [flyby(60, missM)], { seconds: 120, cn0: 40, rateHz: 3000 }), RING)
  expect(meansOf(rows)).toMatchObject([{ kind: 'moving' }])
})

test.each([
  ['in turn', (i) => (i < 60 ? 350 : 20), [350, 20]],
  ['mixed', (i) => (i % 3 ? 350 : 358), [350, 358]],
  ['opposite', (i) => (i % 5 ? 90 : 270), [90, 270]],
])('two clusters, %s, are named and not averaged', (_, azimuthAt, clustersDeg) => {
  const normal = gaussian(3)
  expect(meansOf(rowsOf(100, (i) => azimuthAt(i) + normal()))).toMatchObject([
    { kind: 'split', clustersDeg: clustersDeg.map((deg) => expect.closeTo(deg, -0.3)) },
  ])
})

test('equal and opposite clusters are not taken for motion', () => {
  const normal = gaussian(3)
  expect(meansOf(rowsOf(60, (i) => (i < 30 ? 60 : 240) + normal()))[0].kind).toBe('split')
})

test('bearings from everywhere, or mostly ambiguous, give no number', () => {
  expect(meansOf(rowsOf(100, (i) => (i * 137.5) % 360))[0].kind).toBe('scattered')
  const rows = rowsOf(100, () => 50).map((row, i) => (i % 10 ? { ...row, status: 'ambiguous' } : row))
  expect(meansOf(rows)[0].kind).toBe('doubtful')
})

test('a few strays are counted and left out, as are excluded rows, and each source has its own mean', () => {
  const first = rowsOf(50, (i) => (i % 25 ? 50 : 200))
  const rows = [
    ...first,
    ...rowsOf(9, () => 80, { source: 2 }),
    ...rowsOf(30, () => 10, { source: 2, status: 'excluded' }),
  ]
  expect(meansOf(rows)).toMatchObject([
    { strays: 2, angle: { deg: expect.closeTo(50) } },
    { source: 2, rows: 9, angle: { deg: expect.closeTo(80) } },
  ])
})

test('a long track is sampled evenly', () => {
  const normal = gaussian(5)
  const [mean] = meansOf(rowsOf(100_000, (i) => 10 + i / 100_000 + normal()))
  expect(mean).toMatchObject({ rows: 100_000, angle: { deg: expect.closeTo(10.5, 1) } })
  expect(mean.histogram.counts.reduce((a, b) => a + b)).toBeLessThan(10_000)
})
