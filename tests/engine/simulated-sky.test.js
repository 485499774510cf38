import { join } from 'node:path'
import { mean, range } from 'd3-array'
import { describe, expect, test } from 'vitest'
import { toAngles } from '../../main/engine/core/vector'
import { HERMANUS_FIELD } from '../../main/engine/simulate/ionosphere'
import { renderScene } from '../../main/engine/simulate/render'
import { skyOf, stage, trueRows } from '../../main/engine/simulate/scenario'
import { contentTecu } from '../../main/engine/sky/layer'
import { predict, viewFrom } from '../../main/engine/sky/prediction'
import { mostLiftOf, refractionOf } from '../../main/engine/track/refraction'
import { addPrediction } from '../../main/engine/track/row'
import { createVerdict } from '../../main/engine/track/verdict'
import { presetStation } from '../../main/formats/station/presets'
import { refractedRow } from '../../plots/refracted'
import { run } from '../support/cli'
import { newFolder, save } from '../support/files'
import { ORBIT, START, START_MS, TLE } from '../support/orbit'

const HERMANUS = presetStation('hermanus')
const { carrierHz } = HERMANUS.receiver
const view = viewFrom(HERMANUS, ORBIT, START_MS)
const TIMES_S = range(0.5, 480)
const timeAt = (elevationDeg) => TIMES_S.find((timeS) => toAngles(view(timeS).direction).elevationDeg >= elevationDeg)

const scenarioOf = (density, more = {}) => ({
  station: HERMANUS,
  emitters: [{ path: ORBIT, offsetHz: 0, levelDb: 0 }],
  ...{ durationS: 480, sampleRateHz: 4000, cn0DbHz: 150, seed: 1, startMs: START_MS, bits: 16 },
  ionosphere: density && { density, peakM: 300e3, scaleM: 60e3, field: HERMANUS_FIELD },
  ...more,
})

function rowsOf(scenario, timesS = TIMES_S) {
  const { scene, direct } = stage(scenario)
  return timesS.map((timeS) => addPrediction(trueRows(scene, direct, timeS)[0], predict(view, carrierHz, timeS)))
}
const hzOf = (source, timeS) => source(timeS + 0.5).cycles - source(timeS - 0.5).cycles

describe('a simulated ionosphere', () => {
  // From an independent ray tracer, rounded to two figures and on a pass of another height: hence the 15%.
  test.each([
    [4, 5, 2.8, 0.5, 4, [0.1, 0.3]],
    [7, 15, 12, 1.5, 22, [0.5, 1.4]],
    [10, 30, 28, 3.5, 75, [1, 5]],
  ])('of %d MHz has the known content, lift, Doppler shift and beat', (mhz, tecu, lowDeg, highDeg, hz, beatHz) => {
    const scenario = scenarioOf({ criticalHz: 1e6 * mhz })
    const { layer, topM } = skyOf(scenario)
    const [low, high] = rowsOf(scenario, [timeAt(14), timeAt(62)]).map(({ residuals }) => residuals)
    const found = [contentTecu(layer, topM), low.elevationDeg, high.elevationDeg, -low.frequencyHz]
    for (const [i, known] of [tecu, lowDeg, highDeg, hz].entries())
      expect(Math.abs(found[i] / known - 1)).toBeLessThan(0.15)
    expect(low.azimuthDeg).toBeCloseTo(0, 6)
    const [one, other] = stage(scenario).scene.sources
    const apartHz = Math.abs(hzOf(one, timeAt(40)) - hzOf(other, timeAt(40)))
    expect(apartHz).toBeGreaterThan(beatHz[0])
    expect(apartHz).toBeLessThan(beatHz[1])
  })

  const [first, ...others] = HERMANUS.elements
  const secondLoop = { channel: 4, gain: 1, cableDelayNs: 0, audioDelayUs: 0, phaseOffsetDeg: 0 }
  const crossed = {
    ...HERMANUS,
    receiver: { ...HERMANUS.receiver, sampling: 'iq' },
    elements: [{ ...first, secondLoop }, ...others],
  }
  const loopsIn = (scene, timeS) => {
    const frame = renderScene(scene, Math.round(4000 * timeS), 1)
    return [0, 6].map((at) => ({
      size: Math.hypot(frame[at], frame[at + 1]),
      rad: Math.atan2(frame[at + 1], frame[at]),
    }))
  }

  test('fades one loop while the other is strong', () => {
    const { scene } = stage(scenarioOf({ contentTecu: 15 }, { station: crossed }))
    const heard = range(240, 243, 0.02).map((timeS) => loopsIn(scene, timeS).map(({ size }) => size))
    const [faintest, beside] = heard.reduce((a, b) => (b[0] < a[0] ? b : a))
    const [{ cn0DbHz }] = rowsOf(scenarioOf({ contentTecu: 15 }), [241])
    expect(150 + 10 * Math.log10(mean(heard, ([size]) => size ** 2))).toBeCloseTo(cn0DbHz, 0)
    expect(faintest).toBeLessThan(0.05)
    expect(beside).toBeGreaterThan(0.9)
    expect(Math.max(...heard.map(([size]) => size))).toBeGreaterThan(0.9)
  })

  test('sends the clockwise ray as the ordinary one, on which the second loop lags by a quarter turn', () => {
    const { scene } = stage(scenarioOf({ contentTecu: 15 }, { station: crossed }))
    const [clockwise, anticlockwise] = scene.sources
    const [north, east] = loopsIn({ ...scene, sources: [clockwise] }, 240)
    // Exactly so only from the zenith, and this is 20° from it.
    expect(Math.sin(north.rad - east.rad)).toBeGreaterThan(0.99)
    expect(clockwise(240).direction[2]).toBeLessThan(anticlockwise(240).direction[2])
  })

  test('lets the beacon wander over its span', () => {
    const offsetsHz = rowsOf(scenarioOf(undefined, { wander: { spanHz: 6, periodS: 200 } }), [50, 100, 150])
    expect(offsetsHz.map(({ residuals }) => residuals.frequencyHz)).toEqual(
      [3, 0, -3].map((hz) => expect.closeTo(hz, 1)),
    )
  })

  test('is described by the command, or refused with a reason', { tags: 'slow' }, () => {
    const said = (...flags) =>
      run(['simulate', '-s', 'hermanus', '--cn0', 40, '--duration', 1, ...flags, '-o', join(newFolder(), 'a.wav')])
        .stderr
    const pass = ['--tle', save('z.tle', TLE), '--start-time', START]
    expect(said(...pass, '--tecu', 15, '--layer-shape', 'gaussian')).toMatch(/15 TECU below 6\d\d km, .* of 7\.\d+ MHz/)
    expect(said(...pass, '--critical-mhz', 14)).toContain('turns back one or both rays')
    expect(said(...pass, '--peak-km', 250)).toContain('Say how dense')
    expect(said(...pass, '--tecu', 5, '--refraction', 0.1)).toContain('Leave out the refraction')
    expect(said('--azimuth', 0, '--elevation', 40, '--tecu', 5)).toContain('needs a satellite')
  })
})

describe('beside the orbit', () => {
  const day = rowsOf(scenarioOf({ criticalHz: 11.5e6 }))
  function isBlamed(rows, mostLiftDeg = mostLiftOf(view, carrierHz)) {
    const verdict = createVerdict('tone', undefined, mostLiftDeg)
    rows.forEach(verdict.add)
    return verdict.warnings(false).some(({ code }) => code === 'far-from-orbit')
  }

  test('a dense layer is not blamed on the station, but what no layer does is', () => {
    expect(isBlamed(day)).toBe(false)
    expect(isBlamed(day, mostLiftOf(view, 437e6))).toBe(true)
    expect(isBlamed(day.map((row) => ({ ...row, azimuthDeg: row.azimuthDeg + 25 })))).toBe(true)
    expect(isBlamed(day.map((row) => ({ ...row, elevationDeg: row.predicted.elevationDeg - 10 })))).toBe(true)
    expect(isBlamed(day.map((row) => ({ ...row, elevationDeg: 85 })))).toBe(true)
  })

  test('a fitted layer takes up the residuals, despite wild rows, and leaves the rows alone', () => {
    const rows = rowsOf(scenarioOf({ contentTecu: 15 }))
    const spoilt = rows.map((row, i) => (i % 7 ? row : { ...row, elevationDeg: 3 }))
    const refraction = refractionOf(spoilt, view, carrierHz)
    expect(refraction.contentTecu).toBeCloseTo(15, 0.5)
    for (const { residuals } of rows.map((row) => refractedRow(row, refraction))) {
      expect(Math.abs(residuals.elevationDeg)).toBeLessThan(0.15)
      expect(Math.abs(residuals.frequencyHz)).toBeLessThan(0.5)
    }
    expect(rows[0].residuals.elevationDeg).toBeGreaterThan(10)
  })

  test('a typed content needs no bearings, and must let the signal through', () => {
    const silent = day.map((row) => ({ ...row, status: 'no-signal' }))
    expect(refractionOf(silent, view, carrierHz, 5).contentTecu).toBeCloseTo(5)
    expect(() => refractionOf(silent, view, carrierHz)).toThrow('too few elevations')
    expect(() => refractionOf(silent, view, carrierHz, 90)).toThrow('turn this signal back')
  })
})
