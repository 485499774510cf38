import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { cableDelayNs } from '../../main/engine/array/cables'
import { compareCalibrations } from '../../main/engine/calibrate/compare'
import { parseStation, toStation } from '../../main/formats/station/station-file'
import { calibrateFrom } from '../../main/library/calibration/calibrate'
import { analyze, CONTEXT, captureOf } from '../support/analyze'
import { run, runCsv } from '../support/cli'
import { newFolder, save, saveWav } from '../support/files'
import { ORBIT, START_MS, zacube } from '../support/orbit'
import { ell, fixedTone, render, stationFile } from '../support/signal'
import { worded } from '../support/wording'

const THREE = stationFile(ell(10))
const SPLITTER = { kind: 'splitter' }
const PASS = { kind: 'pass', fitRotation: false, fitClock: false, maskDeg: 20 }
const DELAYS = [0, 21.5, -13.25]
const real = (terms) => stationFile(ell(10), { cableDelayNs: DELAYS, ...terms })

async function solve(takes, station, reference) {
  const opened = takes.map(([capture, settings]) => ({ capture: captureOf(capture), settings: settings ?? {} }))
  return (await worded(calibrateFrom)(opened, toStation(station), reference, CONTEXT, {})).station
}

/** Each delay is within a tolerance, and within four of its own standard deviations. */
function expectDelays({ calibration }, delaysNs, toleranceNs) {
  calibration.feeds.slice(1).forEach(({ cableDelayNs: solved, cableDelaySdNs }, i) => {
    expect(Math.abs(solved - delaysNs[i + 1])).toBeLessThan(Math.min(toleranceNs, 4 * cableDelaySdNs))
  })
}

const split = (station, source = fixedTone(0, 90), cn0 = 56) => render(station, [source], { seconds: 10, cn0 })

describe('from a splitter', () => {
  test('delays come out nearest the values already in the station', async () => {
    const solved = await solve(
      [[split(stationFile(ell(10), { cableDelayNs: [50, 260, 130] }))]],
      stationFile(ell(10), { cableDelayNs: [50, 240, 150] }),
      SPLITTER,
    )
    expectDelays(solved, [50, 260, 130], 0.05)
    expect(solved.calibration).toMatchObject({
      method: 'common-signal',
      windows: 10,
      periodNs: expect.closeTo(70.93, 2),
      warnings: [],
    })
    expect(solved.calibration.residualAfterDeg).toBeLessThan(solved.calibration.residualBeforeDeg / 100)
  })

  test.each([
    ['swept', (t) => -300 * t + 30 * t * t],
    ['stepped', (t) => [-300, 250, 0, 120, -90][Math.min(4, Math.floor(t / 2.0005))] * (t % 2.0005)],
  ])('a %s tone separates audio delay from cable delay', async (_, cycles) => {
    const solved = await solve(
      [[split(real({ audioDelayUs: [0, 45.45, 590] }), { ...fixedTone(0, 90), cycles }, 75)]],
      THREE,
      SPLITTER,
    )
    expect(solved.elements.map((element) => element.audioDelayUs)).toEqual([
      0,
      expect.closeTo(45.45, 0),
      expect.closeTo(590, 0),
    ])
    expect(solved.elements.map((element) => element.cableDelayNs)).toEqual(
      DELAYS.map((delay) => expect.closeTo(delay, 1)),
    )
  })

  test('a reversed loop is named', async () => {
    const solved = await solve(
      [[split(real({ cableDelayNs: [0, 1, -2], phaseOffsetDeg: [0, 0, 180] }))]],
      THREE,
      SPLITTER,
    )
    expect(solved.calibration.warnings).toEqual([expect.stringContaining('The loop of E3 appears to be reversed')])
  })

  test('noise, and a source that moves, are refused', { tags: 'slow' }, async () => {
    await expect(solve([[render(THREE, [], { seconds: 10 })]], THREE, SPLITTER)).rejects.toThrow(
      'no signal stands above the noise',
    )
    await expect(
      solve([[render(THREE, [zacube({ startMs: START_MS + 140e3 })], { seconds: 200, cn0: 40 })]], THREE, SPLITTER),
    ).rejects.toThrow(/fit is poor|uncertain/)
  })

  test("the calibration's own error widens later error bars", async () => {
    const solved = await solve([[split(real(), fixedTone(0, 90), 25)]], THREE, SPLITTER)
    const [row] = await analyze(render(real(), [fixedTone(100, 50)], { seconds: 1, cn0: 80 }), solved)
    expect(row.elevationSdDeg).toBeGreaterThan(0.2)
    expect(Math.abs(row.elevationDeg - 50)).toBeLessThan(3 * row.elevationSdDeg)
  })
})

describe('from a transmitter', () => {
  test('in a known direction', async () => {
    expectDelays(
      await solve([[split(real(), fixedTone(211, 3))]], THREE, { kind: 'direction', azimuthDeg: 211, elevationDeg: 3 }),
      DELAYS,
      0.05,
    )
  })

  test('at known coordinates, so near that the wavefront curves', async () => {
    // 0.0009° of latitude is 99.84 m here. The splitter model with each path as a delay gives the same phases.
    const pathsNs = ell(10).map(([east, north]) => Math.hypot(east, north - 99.84) / 0.299792458)
    const signal = split(real({ cableDelayNs: DELAYS.map((delay, i) => delay + pathsNs[i]) }))
    expectDelays(
      await solve([[signal]], THREE, { kind: 'place', place: { ...THREE.site, latitudeDeg: -34.4191 } }),
      DELAYS,
      0.05,
    )
  })

  test('swapped cables are pointed out', async () => {
    const signal = split(real({ cableDelayNs: [0, 0.5, -0.4], channel: [1, 3, 2] }), fixedTone(160, 30))
    const { calibration } = await solve([[signal]], THREE, { kind: 'direction', azimuthDeg: 160, elevationDeg: 30 })
    expect(calibration.warnings[0]).toContain('E2 on channel 3, E3 on channel 2')
  })
})

describe('from a pass', () => {
  const startMs = START_MS + 60_000
  const pass = (station, seconds = 360) =>
    render(station, [zacube({ offsetHz: -17, refraction: 0.03, startMs })], { seconds, cn0: 38 })
  const turned = saveWav(pass(real({ top: { rotationDeg: 4 } })))

  test('delays, refraction, rotation and clock are solved together', async () => {
    const solved = await solve([[turned, { orbit: ORBIT, startMs: startMs - 3000 }]], THREE, {
      ...PASS,
      fitRotation: true,
      fitClock: true,
    })
    expectDelays(solved, DELAYS, 0.1)
    expect(solved.rotationDeg).toBeCloseTo(4, 0.6)
    expect(solved.calibration.captures[0]).toMatchObject({
      refraction: expect.closeTo(0.03, 2.3),
      clockErrorS: expect.closeTo(3, 0.5),
    })
  })

  test('an unsolved rotation or clock error is pointed out', { tags: 'slow' }, async () => {
    const { calibration } = await solve([[turned, { orbit: ORBIT, startMs: startMs - 3000 }]], THREE, PASS)
    expect(calibration.warnings.join()).toMatch(/3\.0 s later.*--fit-clock.*--fit-rotation/)
  })

  test('two passes are combined, each with its own refraction, despite a burst from elsewhere', {
    tags: 'slow',
  }, async () => {
    const otherMs = Date.parse('2015-03-27T08:08:04Z')
    const other = zacube({ refraction: 0.08, startMs: otherMs })
    const spoilt = { ...other, direction: (t) => (t > 50 && t < 70 ? [0.8, 0, 0.6] : other.direction(t)) }
    const takes = [
      [pass(real()), { orbit: ORBIT, startMs }],
      [render(real(), [spoilt], { seconds: 240, cn0: 38 }), { orbit: ORBIT, startMs: otherMs }],
    ]
    const solved = await solve(takes, THREE, PASS)
    expectDelays(solved, DELAYS, 0.05)
    expect(solved.calibration.captures.map(({ refraction }) => refraction)).toEqual([
      expect.closeTo(0.03, 2.3),
      expect.closeTo(0.08, 2.3),
    ])
  })

  test.each([
    ['E2 on channel 3, E3 on channel 2', { channel: [1, 3, 2] }, 360],
    ['set localOscillatorHz to 14100000', { receiver: { localOscillatorHz: 14.1e6 } }, 360],
    ['cannot separate the delays from refraction and rotation', {}, 30],
  ])('is refused with: %s', { tags: 'slow' }, async (message, terms, seconds) => {
    await expect(
      solve([[pass(real(terms), seconds), { orbit: ORBIT, startMs }]], THREE, {
        ...PASS,
        maskDeg: 10,
        fitRotation: true,
      }),
    ).rejects.toThrow(message)
  })
})

test('the command writes a new station that tracks then name, and never touches its input', { tags: 'slow' }, () => {
  const [capture, station, output] = [saveWav(split(real())), save('old.json', THREE), join(newFolder(), 'new.json')]
  const args = ['calibrate', capture, '--station', station, '--common-signal', '-o']
  expect(run([...args, station]).stderr).toContain('one of the inputs')
  expect(JSON.parse(readFileSync(station, 'utf8'))).toEqual(THREE)
  expect(run([...args, output]).stderr).toContain('modulo 70.9 ns')
  const [row] = runCsv(['analyze', capture, '--station', output])
  expect(Number(row.elevation_deg)).toBeGreaterThan(89.8)
  expect(row.calibration).toMatch(/^common-signal \d{4}-.*Z$/)
})

test('a calibrated version 1 file opens whole', () => {
  const text = readFileSync('tests/fixtures/station-v1-calibrated.json', 'utf8')
  expect(parseStation(text)).toEqual(JSON.parse(text))
})

test('drift between calibrations ignores whole periods and what is common to all', () => {
  const drift = compareCalibrations(toStation(real()), toStation(real({ cableDelayNs: [5, 27 + 70.927, -8.25] })))
  expect(drift.map(({ delayNs }) => delayNs)).toEqual([0, 0.5, 0].map((ns) => expect.closeTo(ns, 3)))
})

test('ten metres of solid polyethylene coax delay by 50.5 ns', () => {
  expect(cableDelayNs(10, 0.66)).toBeCloseTo(50.54, 2)
})
