import { join } from 'node:path'
import { deviation, max, mean, median, range, sum } from 'd3-array'
import { describe, expect, test } from 'vitest'
import { renderScene } from '../../main/engine/simulate/render'
import { stage } from '../../main/engine/simulate/scenario'
import { toStation } from '../../main/formats/station/station-file'
import { run, runCsv } from '../support/cli'
import { newFolder } from '../support/files'
import { ell, stationFile, unit } from '../support/signal'

const TURN = 2 * Math.PI
const RATE_HZ = 4000
const CN0_DBHZ = 30
const PLACES = ell(10)
const CABLES_NS = [0, 7, -4]
const radio = (localOscillatorHz, sampling) =>
  toStation(
    stationFile(PLACES, { receiver: { carrierHz: 14.099e6, localOscillatorHz, sampling }, cableDelayNs: CABLES_NS }),
  )
const REAL = radio(14.098e6, 'real')
const IQ = radio(14.098e6, 'iq')
const BOTH = [
  ['real', REAL],
  ['I/Q', IQ],
]
const MICROPHONES = toStation(
  stationFile(PLACES, { receiver: { carrierHz: 1000, localOscillatorHz: 0 }, top: { waveSpeedMps: 343 } }),
)
const ALL = {
  crashes: { perS: 50, levelDb: 30 },
  localNoise: { azimuthDeg: 265, elevationDeg: 3, levelDb: 15 },
  hum: { mainsHz: 50, levelDb: 6 },
  commonNoiseDb: 10,
  dcDb: 10,
}

const isIq = (station) => station.receiver.sampling === 'iq'
const decibels = (ratio) => 10 * Math.log10(ratio)
const noisePower = (station) => RATE_HZ / 10 ** (CN0_DBHZ / 10) / (isIq(station) ? 1 : 4)
const staged = (station, clutter, seed = 1) =>
  stage({
    station,
    emitters: [{ path: { azimuthDeg: 140, elevationDeg: 50 }, offsetHz: 37, levelDb: 0 }],
    sampleRateHz: RATE_HZ,
    cn0DbHz: CN0_DBHZ,
    seed,
    clutter,
  })

/** What clutter adds to some frames. */
function added(station, clutter, from, frames, seed) {
  const [dirty, clean] = [clutter, undefined].map((own) => renderScene(staged(station, own, seed).scene, from, frames))
  return dirty.map((value, i) => value - clean[i])
}

/** The same for each input, as its real and imaginary parts. */
function inputsOf(station, clutter, seconds) {
  const samples = added(station, clutter, 0, seconds * RATE_HZ)
  const width = isIq(station) ? 2 : 1
  const column = (at) => Float64Array.from({ length: seconds * RATE_HZ }, (_, n) => samples[3 * width * n + at])
  return range(3).map((i) => ({ re: column(width * i), im: column(width * i + 1).map((value) => value * (width - 1)) }))
}

const powersOf = ({ re, im }) => re.map((value, n) => value ** 2 + im[n] ** 2)

/** The amplitude of e^(j·2π·hz·t), under a Hann taper. */
function lineAt({ re, im }, hz, from = 0, frames = RATE_HZ) {
  const line = [0, 0]
  for (let n = from; n < from + frames; n++) {
    const weight = (1 - Math.cos((TURN * (n - from)) / frames)) / frames
    const [cos, sin] = [Math.cos((TURN * hz * n) / RATE_HZ), Math.sin((TURN * hz * n) / RATE_HZ)]
    line[0] += weight * (re[n] * cos + im[n] * sin)
    line[1] += weight * (im[n] * cos - re[n] * sin)
  }
  return line
}
const over = ([a, b], [c, d]) => [(a * c + b * d) / (c * c + d * d), (b * c - a * d) / (c * c + d * d)]
const size = (z) => Math.hypot(...z)
const angle = ([re, im]) => Math.atan2(im, re)

describe.each(BOTH)('clutter in %s samples', (_, station) => {
  test('local and common noise are flat, steady and as strong as asked', () => {
    for (const clutter of [{ localNoise: ALL.localNoise }, { commonNoiseDb: 15 }]) {
      const [, input] = inputsOf(station, clutter, 4)
      const powers = powersOf(input)
      expect(decibels(mean(powers) / noisePower(station))).toBeCloseTo(15, 0.5)
      for (const from of range(0, 15_000, 1000))
        expect(mean(powers.slice(from, from + 1000)) / mean(powers)).toBeCloseTo(1, 0.4)
      for (const hz of [-1900, 100, 1000]) {
        const density = mean(range(200), (i) => size(lineAt(input, hz, 80 * i, 80)) ** 2) * (80 / 1.5)
        expect(density / mean(powers)).toBeCloseTo(1, 0.3)
      }
    }
  })

  test('common noise is the same on every input', () => {
    const [first, ...others] = inputsOf(station, { commonNoiseDb: 0 }, 1)
    for (const { re } of others) expect(max(re, (value, n) => Math.abs(value - first.re[n]))).toBeLessThan(1e-5)
  })

  test('crashes are brief and uneven, at the rate and level asked, from a few directions', () => {
    const [first, second] = inputsOf(station, { crashes: { perS: 4, levelDb: 30 } }, 100)
    const powers = powersOf(first)
    const found = []
    powers.forEach((power, n) => {
      if (power === 0) return
      if (n - (found.at(-1)?.last ?? -9) > 3) found.push({ start: n, energy: 0 })
      found.at(-1).last = n
      found.at(-1).energy += power
    })
    expect(found.length / 400).toBeCloseTo(1, 0.5)
    expect(median(found, ({ start, last }) => last - start + 1) / RATE_HZ).toBeCloseTo(0.006, 3)
    // The envelope's square has a mean of 0.3 over the 24 frames.
    const levelsDb = found.map(({ energy }) => decibels(energy / (0.3 * 24) / noisePower(station)))
    expect(Math.abs(median(levelsDb) - 30)).toBeLessThan(1.5)
    expect(deviation(levelsDb)).toBeCloseTo(6, -0.3)
    const phases = found.map(({ start }) => angle(over(...[second, first].map((x) => lineAt(x, 1000, start - 20, 64)))))
    // In real samples, so short an envelope spreads a little of each crash across the band's edges.
    const reachRad = isIq(station) ? 0.005 : 0.1
    const shared = phases.filter(
      (phase) => sum(phases, (other) => Math.abs(other - phase) < reachRad) > found.length / 8,
    )
    expect(shared.length / found.length).toBeGreaterThan(0.85)
    expect(deviation(shared)).toBeGreaterThan(0.1)
  })

  test.each([50, 60])(
    '%d Hz hum is a wandering comb of odd harmonics, in phase and unequal',
    { tags: 'slow' },
    (mainsHz) => {
      const [first, ...others] = inputsOf(station, { hum: { mainsHz, levelDb: 6 } }, 60)
      const amplitudeAt = (hz) => size(lineAt(first, hz, 0, 800)) * (isIq(station) ? 1 : 2)
      for (const k of [-5, 1, 3, 19, 33]) expect(decibels(amplitudeAt(k * mainsHz) ** 2)).toBeCloseTo(6, 0.5)
      for (const k of [2, 20, 20.5]) expect(amplitudeAt(k * mainsHz)).toBeLessThan(0.01)
      for (const other of others) {
        const [re, im] = over(lineAt(other, 19 * mainsHz), lineAt(first, 19 * mainsHz))
        expect([re, im]).toEqual([expect.closeTo(0.845, 0.52), expect.closeTo(0, 4)])
      }
      const straysHz = range(59).map(
        (s) => angle(over(lineAt(first, mainsHz, (s + 1) * RATE_HZ), lineAt(first, mainsHz, s * RATE_HZ))) / TURN,
      )
      expect([Math.min(...straysHz), Math.max(...straysHz)]).toEqual([
        expect.closeTo(-0.02, 3),
        expect.closeTo(0.02, 3),
      ])
    },
  )

  test('DC has its level, differs between inputs, and wanders only in I/Q', () => {
    const [first, second] = inputsOf(station, { dcDb: 10 }, 10)
    expect(decibels(mean(powersOf(first)) / (isIq(station) ? 1 : 0.5))).toBeCloseTo(10, 0)
    expect(mean(powersOf(second))).toBeLessThan(mean(powersOf(first)))
    expect(Math.hypot(deviation(first.re), deviation(first.im)) / Math.sqrt(10)).toBeCloseTo(
      isIq(station) ? 0.1 : 0,
      1.3,
    )
    expect(size(lineAt(first, 10))).toBeLessThan(1e-3)
  })

  test.each(Object.entries(ALL))('%s stays clear of full scale', (kind, value) => {
    const { scene, gain } = staged(station, { [kind]: value.levelDb ? { ...value, levelDb: 50 } : 50 })
    const peak = max(renderScene(scene, 0, 5 * RATE_HZ, gain), Math.abs)
    expect(peak).toBeLessThan(0.9)
    expect(peak).toBeGreaterThan(0.2)
  })
})

test.each([
  ['an upper sideband', REAL, [300, 1700]],
  ['a lower sideband', radio(14.1e6, 'real'), [-300, -1700]],
  ['I/Q', IQ, [-1700, 0, 900]],
  ['microphones many samples apart', MICROPHONES, [300, 1700]],
])('local noise is a plane wave in %s', (_, station, frequenciesHz) => {
  const inputs = inputsOf(station, { localNoise: ALL.localNoise }, 5)
  const [east, north] = unit(265, 3)
  for (const hz of frequenciesHz) {
    for (const i of [1, 2]) {
      const leadS = (PLACES[i][0] * east + PLACES[i][1] * north) / station.waveSpeedMps
      const rad = TURN * (station.receiver.localOscillatorHz + hz) * (leadS - station.elements[i].cableDelayNs * 1e-9)
      // Each input is read as late as the wave reaches it, so that both windows hold the same noise.
      const lines = [
        lineAt(inputs[i], hz, 500 - Math.round(leadS * RATE_HZ), 16_000),
        lineAt(inputs[0], hz, 500, 16_000),
      ]
      expect(over(...lines)).toEqual([expect.closeTo(Math.cos(rad), 2), expect.closeTo(Math.sin(rad), 2)])
    }
  }
})

test.each([...BOTH, ['microphone', MICROPHONES]])(
  'clutter in %s samples has no seams, and follows the seed',
  { tags: 'slow' },
  (_, station) => {
    const whole = added(station, ALL, 0, 9990)
    const pieces = range(0, 9990, 333).flatMap((from) => [...added(station, ALL, from, 333)])
    expect(max(whole, (value, i) => Math.abs(value - pieces[i]))).toBeLessThan(1e-3)
    expect(added(station, ALL, 0, 100, 2)).not.toEqual(added(station, ALL, 0, 100, 1))
  },
)

test('empty clutter changes nothing', () => {
  const [empty, absent] = [{}, undefined].map((clutter) => staged(REAL, clutter))
  expect(renderScene(empty.scene, 0, 500, empty.gain)).toEqual(renderScene(absent.scene, 0, 500, absent.gain))
})

describe('the command line', () => {
  const SOURCE = ['--station', 'hermanus', '--azimuth', 140, '--elevation', 50, '--cn0', 50, '--rate', RATE_HZ]
  const evaluate = (...flags) => runCsv(['evaluate', ...SOURCE, '--threads', 1, ...flags])[0]

  test('a study lists its clutter last, and keeps the bound without it', { tags: 'slow' }, () => {
    const flags = '--static 8:30 --local-noise 265:3:15 --hum 60:6 --common-noise 0 --dc -3 --reflection 300:5:-6'
    const [clean, cluttered] = [[], flags.split(' ')].map((own) => evaluate('--runs', 2, ...own))
    expect(Object.values(cluttered).slice(-12).map(Number)).toEqual([8, 30, 265, 3, 15, 60, 6, 0, -3, 300, 5, -6])
    expect(cluttered.azimuth_bound_deg).toBe(clean.azimuth_bound_deg)
    expect(cluttered.azimuth_rmse_deg).not.toBe(clean.azimuth_rmse_deg)
  })

  test("an echo's phase differs from run to run, so it scatters the errors and hardly biases them", {
    tags: 'slow',
  }, () => {
    const row = evaluate('--runs', 40, '--reflection', '300:5:-20')
    expect(row.azimuth_sd_deg / row.azimuth_bound_deg).toBeGreaterThan(5)
    expect(Math.abs(row.azimuth_mean_deg)).toBeLessThan(row.azimuth_sd_deg / 2)
  })

  test('hum that the rate cannot hold is refused', () => {
    expect(run(['evaluate', ...SOURCE, '--rate', 100, '--hum', '50:6']).stderr).toContain('cannot hold 50 Hz hum')
  })

  test.each([
    [['--hum', '55:6'], '50 or 60'],
    [['--static', '0:30'], 'crashes a second'],
    [['--local-noise', '265:15'], '265:3:15'],
  ])('%j is refused', { tags: 'slow' }, (flags, advice) => {
    const { status, stderr } = run(['simulate', ...SOURCE, '--duration', 1, ...flags, '-o', join(newFolder(), 'a.wav')])
    expect([status === 0, stderr]).toEqual([false, expect.stringContaining(advice)])
  })
})
