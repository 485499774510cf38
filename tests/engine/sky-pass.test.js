// @module-tag slow
import { expect, test } from 'vitest'
import { toStation } from '../../main/formats/station/station-file'
import { calibrateFrom } from '../../main/library/calibration/calibrate'
import { analyze, CONTEXT, captureOf, okRows } from '../support/analyze'
import { ORBIT, START_MS, zacube } from '../support/orbit'
import { ell, fixedTone, render, stationFile } from '../support/signal'

const THREE = stationFile(ell(10))
const GUIDED = { orbit: ORBIT, startMs: START_MS }
const PASS = { seconds: 480, rateHz: 4000 }
const byDay = () => zacube({ criticalHz: 10e6, offsetHz: 12 })

test('a keyed beacon that wanders is followed through a daytime layer, past a stronger carrier', async () => {
  const beacon = byDay()
  const keyed = {
    ...beacon,
    cycles: (t) => beacon.cycles(t) + (3 * t ** 2) / 480,
    amplitude: (t) => Number(t % 0.7 < 0.4),
  }
  const carrier = { ...fixedTone(300, 5, -371), amplitude: () => 3 }
  const rows = okRows(await analyze(render(THREE, [keyed, carrier], { ...PASS, cn0: 35 }), THREE, GUIDED))
  expect(rows.length).toBeGreaterThanOrEqual(460)
  const missesHz = rows.map(({ timeS, frequencyHz }) =>
    Math.abs(frequencyHz - 14_099_000 - (keyed.cycles(timeS + 0.5) - keyed.cycles(timeS - 0.5))),
  )
  expect(Math.max(...missesHz)).toBeLessThan(2)
})

test('a daytime pass calibrates the delays and the rotation', async () => {
  const delaysNs = [0, 12, -7]
  const real = { ...THREE, elements: THREE.elements.map((element, i) => ({ ...element, cableDelayNs: delaysNs[i] })) }
  const takes = [{ capture: captureOf(render(real, [byDay()], { ...PASS, cn0: 38 })), settings: GUIDED }]
  const reference = { kind: 'pass', fitRotation: true, fitClock: false, maskDeg: 20 }
  const { station } = await calibrateFrom(takes, toStation(THREE), reference, CONTEXT, {})
  for (const [i, { cableDelayNs }] of station.elements.entries())
    expect(Math.abs(cableDelayNs - delaysNs[i])).toBeLessThan(0.15)
  expect(Math.abs(station.rotationDeg)).toBeLessThan(0.3)
})

test.each([
  [0, 400, 480],
  [-60, 0, 0],
])('with an orbit and smoothing, a beacon at %i dB-Hz gives %i to %i rows', async (cn0, least, most) => {
  const faint = { ...zacube({ offsetHz: -9 }), amplitude: () => 10 ** ((cn0 - 20) / 20) }
  const rows = okRows(await analyze(render(THREE, [faint], { ...PASS, cn0: 20 }), THREE, { ...GUIDED, smooth: true }))
  expect(rows.length).toBeGreaterThanOrEqual(least)
  expect(rows.length).toBeLessThanOrEqual(most)
})
