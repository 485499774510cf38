// Captures on which a careless method gives a wrong bearing and calls it right.

import { expect, test } from 'vitest'
import { createVerdict } from '../../main/engine/track/verdict'
import { toStation } from '../../main/formats/station/station-file'
import { trackRows } from '../../main/library/analysis/analyze'
import { calibrateFrom } from '../../main/library/calibration/calibrate'
import { analyze, CONTEXT, captureOf, okRows, prepare } from '../support/analyze'
import { ell, errorDeg, fixedTone, gaussian, render, rms, stationFile, unit } from '../support/signal'
import { warningsIn } from '../support/wording'

const THREE = stationFile(ell(10))
const SEVEN = stationFile(ell(10, 20, 30))
const TRUTH = unit(70, 40)
const tone = fixedTone(70, 40, 33)

/** A copy with each sample passed through `change(value, channel, index)`. */
const altered = (signal, change) => ({
  ...signal,
  samples: signal.samples.map((value, i) => change(value, i % signal.channels, i)),
})

function withDeadChannel(signal) {
  const normal = gaussian(9)
  return altered(signal, (value, channel) => (channel === 1 ? 0.1 * normal() : value))
}

const azimuthScores = (rows) => rows.map((row) => (row.azimuthDeg - 70) / row.azimuthSdDeg)

test.each([
  ['the oscillator', stationFile(ell(10), { receiver: { localOscillatorHz: 14_098_800 } }), -300, 4000],
  ['half the sample rate', THREE, 300, 2400],
])('a tone folded about %s is ambiguous, and one clear of the fold is not', async (name, station, offsetHz, rateHz) => {
  const capture = (hz) => render(station, [fixedTone(70, 40, hz)], { seconds: 4, cn0: 40, rateHz })
  expect(warningsIn(prepare(capture(offsetHz), station).notices).join()).toContain(`past ${name}`)
  for (const smooth of [false, true]) {
    const rows = await analyze(capture(offsetHz), station, { smooth })
    expect(rows.map(({ status, flags }) => [status, ...flags])).toEqual(Array(4).fill(['ambiguous', 'image']))
  }
  expect(okRows(await analyze(capture(-offsetHz / 3), station))).toHaveLength(4)
})

test.each(['music', 'capon', 'esprit'])('%s does not blend a source it was not asked for', async (estimator) => {
  const beside = (amplitude) => render(THREE, [tone, fixedTone(200, 30, -150, amplitude)], { seconds: 10, cn0: 40 })
  const rows = okRows(await analyze(beside(0.5), THREE, { estimator }))
  expect(rows).toHaveLength(10)
  for (const row of rows) expect(errorDeg(row, TRUTH)).toBeLessThan(1.5)
  const even = await analyze(beside(1), THREE, { estimator, smooth: true })
  expect(okRows(even)).toHaveLength(10)
  for (const row of even) expect(Math.min(errorDeg(row, TRUTH), errorDeg(row, unit(200, 30)))).toBeLessThan(1.5)
})

test.each(['ml', 'music', 'esprit'])('%s notices swapped cables', async (estimator) => {
  const signal = render(SEVEN, [tone], { seconds: 5, cn0: 35 })
  const swapped = altered(
    signal,
    (value, channel, i) => [value, signal.samples[i + 1], signal.samples[i - 1]][channel] ?? value,
  )
  const rows = await analyze(swapped, SEVEN, { estimator })
  expect(rows.map((row) => row.status)).toEqual(Array(5).fill('ambiguous'))
})

test.each([
  ['gcc-phat', 40],
  ['ml', 14],
  ['music', 14],
])('%s gives no bearing from two antennas and a hiss, at %d dB-Hz', async (estimator, cn0) => {
  const rows = await analyze(withDeadChannel(render(THREE, [tone], { seconds: 60, cn0 })), THREE, { estimator })
  expect(rows.filter((row) => row.flags.includes('dead-channel')).length).toBeGreaterThan(45)
  expect(okRows(rows)).toEqual([])
})

test.each(['music', 'capon', 'esprit'])('%s widens its error bars for a noisy channel', async (estimator) => {
  const normal = gaussian(4)
  const signal = render(THREE, [tone], { seconds: 40, cn0: 50 })
  const noisy = altered(signal, (value, channel) => value / 10 + (channel === 1 ? 0.15 * normal() : 0))
  const rows = okRows(await analyze(noisy, THREE, { estimator }))
  expect(rows).toHaveLength(40)
  expect(rms(azimuthScores(rows))).toBeCloseTo(1, 0.15)
})

test('clipping that folds a harmonic onto the tone widens the error, or doubts the row', async () => {
  const clipped = (rateHz) =>
    altered(render(THREE, [fixedTone(70, 40)], { seconds: 3, rateHz, cn0: 62 }), (value) =>
      Math.max(-1, Math.min(1, 20 * value)),
    )
  const rows = okRows(await analyze(clipped(16_000), THREE))
  expect(rows).toHaveLength(3)
  expect(rms(azimuthScores(rows))).toBeLessThan(3)
  for (const row of await analyze(clipped(4000), THREE)) expect(row.flags).toContain('harmonic')
})

test('phases far beyond the horizon are not taken for a source on it', async () => {
  const signal = render(stationFile(ell(10), { phaseOffsetDeg: [0, 150, 150] }), [fixedTone(45, 85)], { seconds: 3 })
  for (const row of await analyze(signal, THREE)) expect(row.flags).toContain('no-plane-wave')
})

const bySplitter = async (signal) =>
  (
    await calibrateFrom(
      [{ capture: captureOf(signal), settings: {} }],
      toStation(THREE),
      { kind: 'splitter' },
      CONTEXT,
      {},
    )
  ).station

test('a calibration says when it had two tones to choose from', async () => {
  const tones = [fixedTone(0, 90, 20), fixedTone(100, 10, -200, 1.3)]
  const warningsWith = async (sources) =>
    (await bySplitter(render(THREE, sources, { seconds: 5, cn0: 45 }))).calibration.warnings
  expect(await warningsWith(tones)).toContainEqual(expect.stringMatching(/800 Hz.*1020 Hz/))
  expect(await warningsWith(tones.slice(0, 1))).toEqual([])
})

test('an element that a calibration missed is named whenever the station is used', async () => {
  const signal = render(THREE, [fixedTone(0, 90, 20)], { seconds: 5, cn0: 45 })
  expect(warningsIn(prepare(signal, await bySplitter(withDeadChannel(signal))).notices)).toEqual([
    expect.stringContaining('E2'),
  ])
})

test('a track that strays from its orbit, or fits badly throughout, says so', async () => {
  const warningsOf = async (signal, station, settings) => {
    const analysis = prepare(signal, station, settings)
    for await (const _ of trackRows(analysis, CONTEXT));
    return warningsIn(analysis.notices).join()
  }
  const bent = stationFile(ell(10, 20, 30), { phaseOffsetDeg: [0, 20, 0, -20, 0, 10, 0] })
  expect(await warningsOf(render(bent, [tone], { seconds: 3 }), SEVEN)).toContain('fit a plane wave worse')
  expect(await warningsOf(render(SEVEN, [tone], { seconds: 3 }), SEVEN)).toBe('')
  expect(await warningsOf(render(THREE, [], { seconds: 3 }), THREE)).toContain('No signal')

  const verdictAt = (azimuthDeg) => {
    const verdict = createVerdict()
    verdict.add({
      status: 'ok',
      flags: [],
      azimuthDeg,
      elevationDeg: 40,
      predicted: { azimuthDeg: 58, elevationDeg: 42 },
    })
    return warningsIn(verdict.warnings(false))
  }
  expect([verdictAt(77), verdictAt(60)]).toEqual([[expect.stringContaining('from the orbit')], []])
})

test.each(['music', 'capon'])(
  '%s separates two sources that lie along a narrow ridge of its beam',
  async (estimator) => {
    const station = stationFile(ell(10, 25, 55))
    for (let azimuthDeg = 280; azimuthDeg < 287; azimuthDeg += 0.55) {
      const sources = [fixedTone(azimuthDeg, 50, 100), fixedTone(azimuthDeg + 12, 56, 103.3, 0.7)]
      const rows = await analyze(render(station, sources, { seconds: 1, cn0: 45 }), station, { estimator, sources: 2 })
      expect(rows.map((row, i) => errorDeg(row, sources[i].direction()) < 1)).toEqual([true, true])
      expect(rows.flatMap((row) => row.flags)).toEqual(['uncalibrated', 'uncalibrated'])
    }
  },
)
