import { expect, test } from 'vitest'
import { seededRandom } from '../../main/engine/core/random'
import { refineChirp } from '../../main/engine/detect/tone/refine'
import { strongestPeak } from '../../main/engine/detect/tone/search'
import { detectionThreshold } from '../../main/engine/detect/tone/threshold'
import { measureTone } from '../../main/engine/detect/tone/tone'
import { measureNoise } from '../../main/engine/signal/noise'
import { emptySamples } from '../../main/engine/signal/samples'
import { analyze, okRows } from '../support/analyze'
import { ell, errorDeg, fixedTone, render, stationFile, unit } from '../support/signal'

const THREE = stationFile(ell(10))
const statuses = (rows) => [...new Set(rows.map((row) => row.status))]

test.each([
  [3, 0],
  [8, 0],
  [3, 6],
])(
  'with %d inputs and drifts to ±%d Hz/s, noise passes the threshold at about the rate asked for',
  { tags: 'slow' },
  (inputs, maxDrift) => {
    const { normal } = seededRandom(inputs)
    const drifts = maxDrift ? [-6, -3, 0, 3, 6] : [0]
    const trials = 3000
    let alarms = 0
    for (let trial = 0; trial < trials; trial++) {
      const samples = emptySamples(256, inputs, 256)
      samples.data.set(samples.data.map(normal))
      const noise = measureNoise(samples, 128, 0)
      const tone = measureTone(
        samples,
        noise,
        refineChirp(samples, noise, strongestPeak(samples, noise, drifts), maxDrift > 0),
      )
      if (tone.power > detectionThreshold(noise, 256, maxDrift && 2 * maxDrift + 3, 0.02)) alarms++
    }
    expect(alarms / trials).toBeGreaterThan(0.004)
    expect(alarms / trials).toBeLessThan(0.03)
  },
)

test('noise that is common to the channels, or fills only part of the band, is still noise', {
  tags: 'slow',
}, async () => {
  const noise = render(THREE, [], { seconds: 200 })
  const common = noise.samples.map((x, i) => 0.2 * x + 0.7 * noise.samples[i - (i % 3)])
  expect(statuses(await analyze({ ...noise, samples: common }, THREE, { signal: 'tone' }))).toEqual(['no-signal'])
  for (const row of await analyze({ ...noise, samples: common }, THREE))
    expect(row).toMatchObject({ status: 'ambiguous', flags: expect.arrayContaining(['common-mode']) })
  // A resonance about 200 Hz wide, at 1 kHz.
  const coloured = noise.samples.slice()
  for (let i = 6; i < coloured.length; i++) coloured[i] = 0.4 * coloured[i] - 0.73 * coloured[i - 6]
  expect(statuses(await analyze({ ...noise, samples: coloured }, THREE))).toEqual(['no-signal'])
})

test('behind a sharp filter, the silent part of the band holds no signal and hides none', {
  tags: 'slow',
}, async () => {
  const narrowed = (sources) => {
    const signal = render(THREE, sources, { seconds: 20, cn0: 30 })
    const taps = Array.from({ length: 301 }, (_, k) => k - 150).map(
      (k) => Math.cos((Math.PI * k) / 2) * (k ? Math.sin(0.2 * k) / k : 0.2) * Math.cos((Math.PI * k) / 300) ** 4,
    )
    const filtered = (i) =>
      taps.reduce((total, tap, k) => total + 0.6 * tap * (signal.samples[i + 3 * (k - 150)] ?? 0), 0)
    return { ...signal, samples: signal.samples.map((_, i) => filtered(i)) }
  }
  expect(statuses(await analyze(narrowed([]), THREE))).toEqual(['no-signal'])
  expect(statuses(await analyze(narrowed([fixedTone(20, 50, 31.4)]), THREE))).toEqual(['ok'])
})

test.each([0, 0.3])('digital silence at a level of %d is no signal', async (level) => {
  const samples = new Float32Array(3 * 48_000 * 3).fill(level)
  expect(statuses(await analyze({ samples, channels: 3, rateHz: 48_000 }, THREE))).toEqual(['no-signal'])
})

test('a strong tone just outside the band is not reported, and does not pull a weak one inside it', async () => {
  const outside = fixedTone(10, 20, 412.4, 100)
  expect(statuses(await analyze(render(THREE, [outside], { seconds: 5, cn0: 30 }), THREE))).toEqual(['no-signal'])
  const rows = okRows(await analyze(render(THREE, [outside, fixedTone(250, 60, 390)], { seconds: 5, cn0: 40 }), THREE))
  expect(rows).toHaveLength(5)
  // At the capture's ends the strong tone starts and stops with a click, which the error bars must own up to.
  for (const row of rows) expect(Math.abs(row.elevationDeg - 60)).toBeLessThan(3 * row.elevationSdDeg)
  for (const row of rows.slice(1, -1)) expect(errorDeg(row, unit(250, 60))).toBeLessThan(1)
})

test('a crash of static is no tone, even at the edge of a window', async () => {
  const signal = render(THREE, [], { seconds: 6 })
  const samples = signal.samples.map((x) => x / 300)
  for (const frame of [4030, 10_000, 15_950]) samples.set([0.9, 0.5, -0.4], 3 * frame)
  expect(statuses(await analyze({ ...signal, samples }, THREE, { signal: 'tone' }))).toEqual(['no-signal'])
})

test("an I/Q receiver's DC offset is never taken for a source", async () => {
  const station = stationFile(ell(10), { receiver: { localOscillatorHz: 14_099_000, sampling: 'iq' } })
  const withDc = (sources) => {
    const signal = render(station, sources, { seconds: 2, cn0: 40 })
    return { ...signal, samples: signal.samples.map((x) => 0.3 * x + 0.5) }
  }
  for (const row of await analyze(withDc([fixedTone(80, 40, 50)]), station))
    expect(errorDeg(row, unit(80, 40))).toBeLessThan(1)
  expect(await analyze(withDc([]), station)).toMatchObject(Array(2).fill({ status: 'ambiguous', flags: ['dc-offset'] }))
})

test('clipping is flagged in the window where it happens', async () => {
  const signal = render(THREE, [fixedTone(80, 40)], { seconds: 3, rateHz: 22_000 })
  signal.samples[3 * 33_000 + 2] = -1
  expect((await analyze(signal, THREE)).map((row) => row.flags)).toEqual([
    ['uncalibrated'],
    ['clipped', 'uncalibrated'],
    ['uncalibrated'],
  ])
})
