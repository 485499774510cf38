import { expect, test } from 'vitest'
import { manifoldOf } from '../../main/engine/array/manifold'
import { toStation } from '../../main/formats/station/station-file'
import { calibrateFromLog } from '../../main/library/calibration/direction-log'
import { analyze, CONTEXT, captureOf, okRows } from '../support/analyze'
import { logOf, recordCoupled, ringCoupling, withCoupling } from '../support/coupled'
import { save } from '../support/files'
import { circle, errorDeg, rms, unit } from '../support/signal'
import { azimuthError, carrier, hiss, radio } from '../support/waves'

const MATRIX = ringCoupling(5)
const NOMINAL = radio()
const REAL = radio(circle(5, 0.7), {}, { cableDelayNs: [0, 0.8, -1.1, 2, 0.3] })
const KNOWN = withCoupling(REAL, MATRIX)
const DIRECTIONS = 'time_s,azimuth_deg,elevation_deg'

const fixed = (wave, azimuthDeg, options, matrix = MATRIX) =>
  recordCoupled(REAL, matrix, wave, () => [azimuthDeg, 35], options)
const walk = (at, wave = carrier(32, 1200), matrix = MATRIX) =>
  captureOf(recordCoupled(REAL, matrix, wave, at, { cn0: 55 }))
const roundAt = (t) => [(100 + 11.25 * t) % 360, 2]
const ROUND = walk(roundAt)
const roundLog = (change = (row) => row, seconds = 32) =>
  logOf(DIRECTIONS, seconds, (s) => change([s, ...roundAt(s)])?.join())

const solve = (capture, log, { fitCoupling = true, station = NOMINAL, settings = {} } = {}) =>
  calibrateFromLog({ capture, settings }, toStation(station), { path: save('walk.csv', log), fitCoupling }, CONTEXT, {})

async function worstErrorDeg(station, matrix, settings) {
  const errors = []
  for (const azimuthDeg of [20, 150, 265]) {
    const [row] = await analyze(fixed(carrier(1, 700), azimuthDeg, { cn0: 65 }, matrix), station, settings)
    errors.push(errorDeg(row, unit(azimuthDeg, 35)))
  }
  return Math.max(...errors)
}

test.each(['ml', 'music', 'gcc-phat', 'fft'])('%s undoes a known coupling', async (estimator) => {
  expect(await worstErrorDeg(REAL, MATRIX, { estimator })).toBeGreaterThan(3)
  expect(await worstErrorDeg(KNOWN, MATRIX, { estimator })).toBeLessThan(0.3)
})

test('the response is what coupled feeds record', () => {
  const { samples } = fixed(carrier(0.001, 1000), 70, { cn0: 200 })
  const response = manifoldOf(toStation(KNOWN)).response(unit(70, 35), 1000)
  expect([...response]).toEqual([...samples.subarray(0, 10)].map((value) => expect.closeTo(value / 0.08, 4)))
})

test.each([20, 130])('error bars stay honest under coupling, from %i°', { tags: 'slow' }, async (azimuthDeg) => {
  const rows = okRows(await analyze(fixed(carrier(16, 700), azimuthDeg, { cn0: 44 }), KNOWN, { windowS: 0.0625 }))
  expect(rows.length).toBeGreaterThan(250)
  const ratios = [
    rms(rows.map((row) => azimuthError(row, azimuthDeg) / row.azimuthSdDeg)),
    rms(rows.map((row) => (row.elevationDeg - 35) / row.elevationSdDeg)),
  ]
  // An RMS of 256 values is known to 4%.
  for (const ratio of ratios) expect(Math.abs(ratio - 1)).toBeLessThan(0.2)
})

test('a dead input is not revived from its neighbours', async () => {
  const dead = MATRIX.map((row, i) => (i === 2 ? row.map(() => [0, 0]) : row))
  const [row] = await analyze(fixed(carrier(1, 700), 200, { cn0: 55 }, dead), KNOWN)
  expect(row.flags).toContain('dead-channel')
  expect(Math.abs(azimuthError(row, 200))).toBeLessThan(2 * row.azimuthSdDeg)
})

test('a matrix of the wrong size, or a singular one, is refused', () => {
  expect(() => toStation(withCoupling(REAL, ringCoupling(4)))).toThrow('5 rows of 5')
  expect(() => toStation(withCoupling(REAL, [MATRIX[1], ...MATRIX.slice(1)]))).toThrow('cannot be undone')
})

test.each([
  ['a tone', () => ROUND],
  ['noise', () => walk(roundAt, hiss(32, 0, 2000))],
])('a walk with %s solves the coupling, for other elevations too', { tags: 'slow' }, async (_, capture) => {
  const { station } = await solve(capture(), roundLog())
  expect(station.calibration.warnings).toEqual([])
  expect(station.calibration.log.errorBeforeDeg).toBeGreaterThan(5)
  expect(station.calibration.log.errorAfterDeg).toBeLessThan(0.2)
  expect(await worstErrorDeg(station)).toBeLessThan(0.5)
})

test('without coupling, a walk solves delays and gains', { tags: 'slow' }, async () => {
  const { station } = await solve(walk(roundAt, undefined, ringCoupling(5, 0)), roundLog(), { fitCoupling: false })
  station.elements.forEach(({ cableDelayNs }, i) => {
    expect(cableDelayNs).toBeCloseTo(REAL.elements[i].cableDelayNs, 2)
    expect(station.coupling.real[i][i] / station.coupling.real[0][0]).toBeCloseTo(MATRIX[i][i][0], 1)
  })
})

test('new delays keep the coupling and the receivers’ part that the station had', { tags: 'slow' }, async () => {
  const { station: first } = await solve(ROUND, roundLog())
  const receiverFeeds = [{ channel: 1, cableDelayNs: 1, audioDelayUs: 0, phaseOffsetDeg: 0 }]
  const old = { ...NOMINAL, coupling: first.coupling, calibration: { ...first.calibration, receiverFeeds } }
  const { station } = await solve(ROUND, roundLog(), { fitCoupling: false, station: old })
  expect(station.calibration.receiverFeeds).toEqual(receiverFeeds)
  expect(await worstErrorDeg(station)).toBeLessThan(0.5)
})

test('a GPX track close by is followed with its curved wavefront', { tags: 'slow' }, async () => {
  // Metres in a degree of latitude and of longitude at the equator, on WGS 84.
  const points = logOf('', 64, (half) => {
    const [east, north] = unit(roundAt(half / 2)[0], 0).map((part) => 6 * part)
    const time = new Date(Date.UTC(2024, 0, 1) + 500 * half).toISOString()
    return `<trkpt lat="${north / 110_574.3}" lon="${east / 111_319.5}"><time>${time}</time></trkpt>`
  })
  const gpx = `<?xml version="1.0"?><gpx><trk><trkseg>${points}</trkseg></trk></gpx>`
  const capture = walk((t) => [roundAt(t)[0], 0, 6])
  const station = { ...NOMINAL, site: { latitudeDeg: 0, longitudeDeg: 0 } }
  await expect(solve(capture, gpx, { station })).rejects.toThrow('start time')
  const solved = await solve(capture, gpx, { station, settings: { startMs: Date.UTC(2024, 0, 1) } })
  expect(await worstErrorDeg(solved.station)).toBeLessThan(0.5)
})

test('nothing is assumed in a hole or beyond the end', { tags: 'slow' }, async () => {
  const { station } = await solve(
    ROUND,
    roundLog((row) => (row[0] > 10 && row[0] < 17 ? undefined : row), 30),
  )
  expect(station.calibration.windows).toBe(23)
  expect(station.calibration.warnings.join()).toContain('covers too little')
})

test('a log that cannot be trusted is refused or doubted', { tags: 'slow' }, async () => {
  await expect(solve(ROUND, roundLog(undefined, 8))).rejects.toThrow('too little to determine')
  await expect(
    solve(
      ROUND,
      roundLog(([s, azimuthDeg]) => [s, -azimuthDeg, 2]),
    ),
  ).rejects.toThrow('clockwise')
  await expect(
    solve(
      ROUND,
      roundLog(([s, azimuthDeg]) => [s + 500, azimuthDeg, 2]),
    ),
  ).rejects.toThrow('500 to 532 s')
  const { station } = await solve(
    ROUND,
    roundLog(([s, azimuthDeg]) => [s, azimuthDeg + 10, 2]),
  )
  expect(station.calibration.warnings.join()).toMatch(/(9|10|11)° anticlockwise/)
})
