import { expect, test } from 'vitest'
import { memoryCapture } from '../../main/engine/signal/capture'
import { toBaseband } from '../../main/engine/signal/front-end'
import { planBaseband } from '../../main/engine/signal/plan'
import { emptySamples } from '../../main/engine/signal/samples'
import { complexSpectrum } from '../../main/engine/signal/spectrum'
import { gaussian } from '../support/signal'

const RECEIVER = { carrierHz: 14_099_000, localOscillatorHz: 14_098_000, searchHalfWidthHz: 400, sampling: 'real' }

function basebandOf(signal, rateHz, first, length) {
  const capture = memoryCapture(
    Float32Array.from({ length: 2 * rateHz }, (_, n) => signal(n / rateHz)),
    1,
    rateHz,
  )
  const plan = planBaseband(capture, RECEIVER, [1], 1)
  const { data } = toBaseband(capture, plan, first, length)
  return Array.from({ length }, (_, i) => ({ t: (first + i) / plan.rateHz, re: data[8 * i], im: data[8 * i + 4] }))
}

test.each([4000, 8000, 11_025, 22_000, 44_100, 192_000])('at %d Hz a tone keeps its phase, with no delay', (rateHz) => {
  for (const { t, re, im } of basebandOf((time) => Math.cos(2 * Math.PI * 1390 * time + 1), rateHz, 300, 200)) {
    const angle = 2 * Math.PI * 390 * t + 1
    expect(Math.abs(im * Math.cos(angle) - re * Math.sin(angle))).toBeLessThan(5e-5)
    expect(re * Math.cos(angle) + im * Math.sin(angle)).toBeCloseTo(0.5, 2.4)
  }
})

test('tones that would alias into the band are at least 75 dB down, and DC vanishes', () => {
  const level = (hz) =>
    Math.max(
      ...basebandOf((t) => Math.cos(2 * Math.PI * hz * t), 48_000, 300, 50).map(({ re, im }) => Math.hypot(re, im)),
    )
  // The baseband is at 1000 samples a second, so these land within 400 Hz of its centre.
  const aliasing = Array.from({ length: 130 }, (_, i) => 1610 + 173 * i).filter(
    (hz) => Math.abs((hz % 1000) - 500) >= 100,
  )
  for (const hz of aliasing) expect(level(hz)).toBeLessThan(0.5 * 10 ** (-75 / 20))
  expect(level(0)).toBeLessThan(3e-7)
})

test.each([4, 8, 64, 128])('a spectrum of %d bins equals the sum that defines it', (size) => {
  const normal = gaussian(size)
  const samples = emptySamples(1, 6, size - 1)
  samples.data.set(samples.data.map(normal))
  const spectrum = complexSpectrum(
    samples,
    Float32Array.from({ length: 2 * size - 2 }, (_, i) => 1 - (i % 2)),
    size,
  )
  for (let bin = 0; bin < size; bin++) {
    let [re, im] = [0, 0]
    for (let n = 0; n < samples.length; n++) {
      const angle = -2 * Math.PI * n * (bin / size - 0.5)
      const [x, y] = [samples.data[16 * n + 5], samples.data[16 * n + 13]]
      re += x * Math.cos(angle) - y * Math.sin(angle)
      im += x * Math.sin(angle) + y * Math.cos(angle)
    }
    expect([spectrum[16 * bin + 5], spectrum[16 * bin + 13]]).toEqual([expect.closeTo(re, 3), expect.closeTo(im, 3)])
  }
})
