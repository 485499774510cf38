import { describe, expect, test } from 'vitest'
import { fitSpline } from '../../main/engine/core/spline'
import { analyze, okRows } from '../support/analyze'
import { saveWav } from '../support/files'
import { ORBIT, START_MS, zacube } from '../support/orbit'
import {
  cosineBound,
  cosineError,
  ell,
  errorDeg,
  fixedTone,
  flyby,
  gaussian,
  render,
  rms,
  stationFile,
  unit,
} from '../support/signal'

const THREE = stationFile(ell(10))
const overBound = (rows, source, places, cn0) =>
  rms(rows.map((row) => cosineError(row, source.direction(row.timeS)))) / cosineBound(places, cn0)
const elevationOf = (direction) => (Math.asin(direction[2]) * 180) / Math.PI
const coverage = (rows, source) =>
  rows.filter((row) => Math.abs(row.elevationDeg - elevationOf(source.direction(row.timeS))) < 2 * row.elevationSdDeg)
    .length / rows.length

test.each([[ell(10)], [ell(10, 25, 55)]])(
  'ml follows a chirping pass on the bound, with honest error bars (%#)',
  { tags: 'slow' },
  async (places) => {
    const [station, source] = [stationFile(places), flyby(120)]
    const rows = okRows(await analyze(render(station, [source], { seconds: 240, cn0: 20 }), station))
    expect(rows.length).toBeGreaterThan(237)
    expect(overBound(rows, source, places, 20)).toBeCloseTo(1, 0.7)
    expect(coverage(rows, source)).toBeGreaterThan(0.91)
    expect(coverage(rows, source)).toBeLessThan(0.995)
    expect(rms(rows.map((row) => row.cn0DbHz))).toBeCloseTo(20, 0.3)
  },
)

test('ml follows the drift through a long window', async () => {
  const source = flyby(20)
  const rows = await analyze(render(THREE, [source], { seconds: 40, cn0: 25 }), THREE, { windowS: 4 })
  for (const row of rows) expect(row.cn0DbHz).toBeGreaterThan(24)
})

describe('a beacon keyed on for part of each window', () => {
  const source = { ...flyby(100), amplitude: (t) => Number(t % 8 < 1.5 || t % 8 > 6.5) }
  const path = saveWav(render(THREE, [source], { seconds: 200, cn0: 50 }))

  test('has error bars that span its motion', { tags: 'slow' }, async () => {
    const rows = okRows(await analyze(path, THREE, { windowS: 4 }))
    expect(rows).toHaveLength(50)
    expect(coverage(rows, source)).toBeGreaterThan(0.9)
    expect(Math.max(...rows.map((row) => row.elevationSdDeg))).toBeLessThan(2)
  })

  test('is smoothed to the centre of each window', { tags: 'slow' }, async () => {
    const rows = okRows(await analyze(path, THREE, { windowS: 4, smooth: true }))
    expect(rows).toHaveLength(50)
    expect(rms(rows.map((row) => errorDeg(row, source.direction(row.timeS))))).toBeLessThan(0.1)
    expect(coverage(rows, source)).toBeGreaterThan(0.85)
  })
})

describe('smoothing', () => {
  test('follows a pass through the zenith at 5 dB-Hz, where single windows find nothing', {
    tags: 'slow',
  }, async () => {
    const source = flyby(150, 0)
    const path = saveWav(render(THREE, [source], { seconds: 300, cn0: 5 }))
    expect(okRows(await analyze(path, THREE)).length).toBeLessThan(10)
    const rows = okRows(await analyze(path, THREE, { smooth: true }))
    expect(rows.length).toBeGreaterThan(285)
    expect(overBound(rows, source, ell(10), 5)).toBeLessThan(0.3)
    expect(coverage(rows, source)).toBeGreaterThan(0.8)
    expect(
      errorDeg(
        rows.find((row) => row.timeS === 150.5),
        [0, 0, 1],
      ),
    ).toBeLessThan(5)
  })

  test('draws nothing through silence, long or short, and nothing from noise', { tags: 'slow' }, async () => {
    const isOn = (t) => t % 10 < 7 && (t < 40 || t > 100)
    const source = { ...flyby(70), amplitude: (t) => Number(isOn(t)) }
    const rows = await analyze(render(THREE, [source], { seconds: 140, cn0: 25 }), THREE, { smooth: true })
    expect(rows.map((row) => row.status)).toEqual(rows.map((row) => (isOn(row.timeS) ? 'ok' : 'no-signal')))
    expect(okRows(await analyze(render(THREE, [], { seconds: 200 }), THREE, { smooth: true }))).toEqual([])
  })

  test('does not blur one source into the next', async () => {
    const direction = (t) => (t < 50 ? unit(40, 50) : unit(70, 45))
    const rows = await analyze(render(THREE, [{ ...fixedTone(0, 0), direction }], { seconds: 100, cn0: 25 }), THREE, {
      smooth: true,
    })
    for (const row of rows) expect(errorDeg(row, direction(row.timeS))).toBeLessThan(1.5)
  })

  test('leaves an ambiguous array ambiguous', async () => {
    const sparse = stationFile(ell(40))
    expect(
      okRows(await analyze(render(sparse, [fixedTone(10, 50)], { seconds: 30, cn0: 30 }), sparse, { smooth: true })),
    ).toEqual([])
  })

  test('the spline is the least-squares line for a line, and bends for a curve', () => {
    const normal = gaussian(4)
    const timesS = Array.from({ length: 400 }, (_, i) => i)
    const fit = (truth) =>
      fitSpline({ timesS, values: timesS.map((t) => truth(t) + normal()), weights: timesS.map(() => 1) })
    expect(fit((t) => 3 + t / 7).variances[200]).toBeCloseTo(1 / 400, 2.5)
    const wave = (t) => 20 * Math.sin(t / 15)
    const { values, variances } = fit(wave)
    expect(rms(timesS.map((t) => values[t] - wave(t)))).toBeLessThan(0.45)
    expect(rms(timesS.map((t) => (values[t] - wave(t)) / Math.sqrt(variances[t])))).toBeCloseTo(0.9, 0.3)
  })
})

describe('with an orbit', () => {
  const startMs = START_MS + 150_000
  const beacon = { ...zacube({ offsetHz: 23, refraction: 0.05, startMs }), amplitude: (t) => Number(t % 10 < 7) }
  const carrier = fixedTone(300, 15, 90, 6)
  const path = saveWav(render(THREE, [beacon, carrier], { seconds: 160, cn0: 35 }))

  test.each([0, 8])(
    'the beacon is picked beside a stronger carrier, with the clock %d s out, and not pulled to the orbit',
    { tags: 'slow' },
    async (lateS) => {
      const rows = okRows(await analyze(path, THREE, { orbit: ORBIT, startMs: startMs + 1000 * lateS }))
      expect(rows.length).toBeGreaterThan(105)
      expect(rows.filter((row) => row.timeS % 10 > 7)).toEqual([])
      expect(overBound(rows, beacon, ell(10), 35)).toBeLessThan(1.25)
      if (lateS === 0) {
        expect(Math.min(...rows.map((row) => row.residuals.elevationDeg))).toBeGreaterThan(0)
        expect(rms(rows.map((row) => row.residuals.frequencyHz))).toBeCloseTo(23, 0.5)
      }
    },
  )

  test('a keyed beacon is preferred to its sidebands', { tags: 'slow' }, async () => {
    const morse = { ...beacon, amplitude: (t) => Number((t * 3.6) % 1 < 0.5) }
    const rows = okRows(
      await analyze(render(THREE, [morse], { seconds: 100, cn0: 45 }), THREE, { orbit: ORBIT, startMs }),
    )
    expect(rows.filter((row) => Math.abs(row.residuals.frequencyHz - 23) < 0.5)).toHaveLength(100)
  })

  test('a carrier alone is not taken for the beacon', { tags: 'slow' }, async () => {
    expect(
      okRows(await analyze(render(THREE, [carrier], { seconds: 160, cn0: 35 }), THREE, { orbit: ORBIT, startMs })),
    ).toEqual([])
  })
})
