import { describe, expect, test } from 'vitest'
import { measureContent } from '../../main/engine/track/ionosphere/measure'
import { stationSchema } from '../../main/formats/station/schema'
import { ORBIT, START_MS } from '../support/orbit'
import { refracted } from '../support/shells'
import { CARRIER_HZ, ell, gaussian, stationFile } from '../support/signal'

const DEG = 180 / Math.PI
const STATION = stationSchema.parse(stationFile(ell(10)))

/** A row every other second. `spoil` changes the direction cosines and the frequency. */
function rowsOf(source, { fromS = 0, toS = 480, noise = 0.01, spoil = (values) => values } = {}) {
  const normal = gaussian(5)
  return Array.from({ length: (toS - fromS) / 2 }, (_, k) => {
    const timeS = fromS + 2 * k + 1
    const [x, y] = source.direction(timeS)
    const shiftHz = (source.cycles(timeS + 0.05) - source.cycles(timeS - 0.05)) / 0.1
    const [east, north, hz] = spoil([x + noise * normal(), y + noise * normal(), shiftHz + 0.1 * normal()], timeS)
    return {
      timeS,
      status: 'ok',
      azimuthDeg: Math.atan2(east, north) * DEG,
      elevationDeg: Math.acos(Math.min(1, Math.hypot(east, north))) * DEG,
      frequencyHz: CARRIER_HZ + hz,
      cn0DbHz: 32,
    }
  })
}

const measure = (rows, changes) =>
  measureContent(rows, { station: STATION, orbit: ORBIT, startMs: START_MS, sources: 1, ...changes })
const codesOf = ({ warnings }) => warnings.map(({ code }) => code)
const DUSK = refracted(15)

function expectContent({ tecu, tecuSd }, truth) {
  expect(Math.abs(tecu / truth - 1)).toBeLessThan(0.12)
  expect(Math.abs(tecu - truth)).toBeLessThan(2 * tecuSd)
  expect(tecuSd).toBeLessThan(0.2 * truth)
}

test.each([
  ['chapman', 5],
  ['chapman', 30],
  ['slab', 12],
  ['E and F', 20],
  ['heavy topside', 25],
])('a %s layer of %d TECU is measured, with no warning', { tags: 'slow' }, (profile, tecu) => {
  const { content } = measure(rowsOf(refracted(tecu, { profile })))
  expectContent(content, tecu)
  expect(content.warnings).toEqual([])
  expect(content.peakM.isFixed).toBe(false)
})

test('a late clock is found, and does not move the content', () => {
  const { content } = measure(rowsOf(DUSK), { startMs: START_MS - 8000 })
  expectContent(content, 15)
  expect(content.clockS.value).toBeCloseTo(8, 0)
  expect(content.beaconOffsetHz.value).toBeCloseTo(13.5, -0.5)
  expect(codesOf(content)).toEqual(['clock-off'])
})

test('wild rows are ignored', { tags: 'slow' }, () => {
  const spoil = ([east, north, hz], t) => (t % 14 === 1 ? [0.3 * east, 0.3 * north, hz + 40] : [east, north, hz])
  expectContent(measure(rowsOf(DUSK, { spoil })).content, 15)
})

describe('the calibration', () => {
  const feeds = [2, 3].map((channel) => ({ channel, phaseSdDeg: 0.2 }))
  const station = { ...STATION, calibration: { frequencyHz: CARRIER_HZ, feeds, rotationSdDeg: 0.1 } }

  test('narrows the deviation of part of a pass', { tags: 'slow' }, () => {
    const rows = rowsOf(DUSK, { toS: 240 })
    const [without, within] = [measure(rows).content, measure(rows, { station }).content]
    expect([without.assumed.isFromRecord, within.assumed.isFromRecord]).toEqual([false, true])
    expect(within.tecuSd).toBeLessThan(without.tecuSd)
  })

  test('is set aside when the pass contradicts it', { tags: 'slow' }, () => {
    const spoil = ([east, north, hz]) => [east + 0.04, north, hz]
    const { content } = measure(rowsOf(DUSK, { spoil }), { station })
    expectContent(content, 15)
    expect(codesOf(content)).toContain('calibration-disagrees')
  })
})

test('a layer that thickens eastward is called tilted', { tags: 'slow' }, () => {
  const { content } = measure(rowsOf(refracted(15, { eastwardPerM: 0.6e-6 }), { noise: 0.003 }))
  const tilt = content.warnings.find(({ code }) => code === 'tilted')
  expect(Math.abs(tilt.towardDeg - 90)).toBeLessThan(30)
  expectContent(content, 15)
})

test('azimuths that swing about the orbit are reported', { tags: 'slow' }, () => {
  const spoil = ([east, north, hz], t) => [east + 0.02 * Math.sin(t / 20), north, hz]
  expect(codesOf(measure(rowsOf(DUSK, { spoil })).content)).toContain('sideways')
})

test('smoothed azimuths that wander within their deviations are not', { tags: 'slow' }, () => {
  const spoil = ([east, north, hz], t) => [east + 0.02 * Math.sin(t / 20), north, hz]
  const rows = rowsOf(DUSK, { spoil, noise: 0.001 }).map((row) => ({ ...row, azimuthSdDeg: 1.2 }))
  expect(codesOf(measure(rows, { isSmoothed: true }).content)).not.toContain('sideways')
})

test('the lift and the rays that are shown are the true ones', () => {
  const { points, rays } = measure(rowsOf(DUSK)).content
  const [{ timeS, elevationDeg, fittedLiftDeg }] = points
  expect(fittedLiftDeg).toBeGreaterThan(8)
  expect(Math.abs(elevationDeg + fittedLiftDeg - Math.asin(DUSK.direction(timeS)[2]) * DEG)).toBeLessThan(1)
  expect([rays[0], rays.at(-1)].map(({ path }) => Math.sign(path.at(-1).groundM))).toEqual([-1, 1])
})

test.each([
  ['short', () => measure(rowsOf(DUSK, { fromS: 200, toS: 300 }))],
  ['few-bearings', () => measure(rowsOf(DUSK).map((row, k) => (k % 10 ? { ...row, status: 'no-signal' } : row)))],
  ['imprecise', () => measure(rowsOf(refracted(0.2)))],
  [
    'misfit',
    () => measure(rowsOf(DUSK, { spoil: ([east, north, hz], t) => [east, north, hz + 9 * Math.sin(t / 25)] })),
  ],
  ['clock-far', () => measure(rowsOf(DUSK, { toS: 400 }), { startMs: START_MS + 60_000 })],
  [
    'frequency-high',
    () => measure([], { station: { ...STATION, receiver: { ...STATION.receiver, carrierHz: 437e6 } } }),
  ],
  ['no-elevation', () => measure([], { station: { ...STATION, elements: STATION.elements.slice(0, 2) } })],
  ['several-sources', () => measure([], { sources: 2 })],
])('a pass is refused as %s', { tags: 'slow' }, (code, outcome) => {
  expect(outcome().refusal?.code).toBe(code)
})
