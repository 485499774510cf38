import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { allocate, floats, lendFloats, withScratch } from '../../main/engine/core/kernels/wasm'
import { memoryCapture } from '../../main/engine/signal/capture'
import { decimationFilters } from '../../main/engine/signal/filter'
import { toBaseband } from '../../main/engine/signal/front-end'
import { planBaseband } from '../../main/engine/signal/plan'
import { emptySamples, sliceSamples } from '../../main/engine/signal/samples'
import { complexSpectrum, cosineTaper } from '../../main/engine/signal/spectrum'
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

const gain = (taps, cycles) => taps.reduce((sum, tap, k) => sum + 2 * tap * Math.cos(2 * Math.PI * cycles * k), 0)

test('whatever the rate and the band, the filters are flat to 0.03 dB, keep aliases 76 dB down and let no DC in', () => {
  const draws = [
    fc.integer({ min: 6000, max: 96_000 }),
    fc.integer({ min: 400, max: 2900 }),
    fc.integer({ min: 0, max: 100 }),
  ]
  fc.assert(
    fc.property(...draws, (sampleRateHz, passHz, percent) => {
      const centreHz = Math.round(passHz + ((sampleRateHz / 2 - 2 * passHz) * percent) / 100)
      fc.pre(5 * passHz <= sampleRateHz)
      const receiver = { carrierHz: centreHz, localOscillatorHz: 0, searchHalfWidthHz: passHz, sampling: 'real' }
      const { steps, rateHz } = planBaseband(shortCapture([0], 1, sampleRateHz), receiver, [1], 1)
      const [first, second] = decimationFilters(...steps, passHz / sampleRateHz, centreHz / sampleRateHz)
      const gainDb = (hz) =>
        20 * Math.log10(Math.abs(gain(first, hz / sampleRateHz) * gain(second, (steps[0] * hz) / sampleRateHz)))
      const offsetsHz = Array.from({ length: 41 }, (_, i) => passHz * (i / 20 - 1))
      const images = Array.from({ length: Math.floor(sampleRateHz / rateHz / 2) }, (_, k) => (k + 1) * rateHz)
      expect(Math.max(...offsetsHz.map((hz) => Math.abs(gainDb(hz))))).toBeLessThan(0.03)
      expect(Math.max(...images.flatMap((imageHz) => offsetsHz.map((hz) => gainDb(imageHz + hz))))).toBeLessThan(-76)
      if (images.some((imageHz) => Math.abs(centreHz - imageHz) <= passHz)) expect(gainDb(centreHz)).toBeLessThan(-200)
    }),
    { seed: 19, numRuns: 150 },
  )
})

test('a first filter for 6.25 MS/s down to 2 kS/s stops its nearest alias too', () => {
  const [taps] = decimationFilters(3125, 2, 400 / 6.25e6, 0.1)
  expect(Math.abs(gain(taps, 1600 / 6.25e6) / gain(taps, 400 / 6.25e6))).toBeLessThan(10 ** (-82 / 20))
  expect(gain(taps, 0)).toBeCloseTo(1, 9)
})

test('samples in the kernels’ own memory are those of any other, and outlast its growth', () => {
  const capture = memoryCapture(Float32Array.from({ length: 16_000 }, gaussian(1)), 1, 8000)
  const plan = planBaseband(capture, RECEIVER, [1], 1)
  const spectrumOf = (samples) => complexSpectrum(sliceSamples(samples, 100, 256), cosineTaper(256, 0.5), 256)
  const lent = toBaseband(capture, plan, 0, 501, lendFloats)
  const own = toBaseband(capture, plan, 0, 501)
  expect(spectrumOf(toBaseband(capture, plan, 700, 501))).not.toEqual(spectrumOf(own))
  withScratch(() => allocate(floats().byteLength))
  expect([...lent.data]).toEqual([...own.data])
  expect(spectrumOf(lent)).toEqual(spectrumOf(own))
})

/** Stored as 16-bit samples, which are filtered as whole numbers. */
function shortCapture(values, channels, sampleRateHz, bigEndian = false) {
  const stored = Buffer.from(Int16Array.from(values).buffer)
  if (bigEndian) stored.swap16()
  const read = (first, into) => into.set(stored.subarray(2 * channels * first, 2 * channels * first + into.length))
  const groups = [{ channels, format: { kind: 'signed', bytes: 2, bigEndian }, read }]
  return { sampleRateHz, frames: values.length / channels, groups }
}

const SOUND = { carrierHz: 2000, localOscillatorHz: 0, searchHalfWidthHz: 1800, sampling: 'real' }

describe.each([
  ['a beacon', RECEIVER, 48_000],
  ['a beacon in I/Q', { ...RECEIVER, sampling: 'iq' }, 22_050],
  ['sound', SOUND, 48_000],
  ['sound at a low rate', SOUND, 16_000],
])('16-bit samples of %s', (_, receiver, rateHz) => {
  const stored = receiver.sampling === 'iq' ? 14 : 7
  const basebandIn = (capture, channels) => {
    const plan = planBaseband(capture, receiver, channels, 1)
    return toBaseband(capture, plan, -3, Math.round((capture.frames * plan.rateHz) / rateHz) + 6)
  }

  test.each([
    [[1, 2, 3, 4, 5, 6, 7], false],
    [[2, 3, 4], false],
    [[2, 3, 4], true],
    [[1, 3, 7], false],
  ])('come out as floats do, on channels %j, big-endian: %s', (channels, bigEndian) => {
    const normal = gaussian(3)
    // A square wave at full scale, in step with the taps, is the hardest on the sums.
    const square = (i) =>
      Math.cos((2 * Math.PI * (receiver.carrierHz - receiver.localOscillatorHz) * Math.floor(i / stored)) / rateHz) > 0
        ? 32_767
        : -32_768
    const values = Int16Array.from({ length: 9001 * stored }, (_, i) =>
      i % stored === 2 && i > 5000 * stored ? square(i) : 3000 * normal(),
    )
    const floats = memoryCapture(
      Float32Array.from(values, (value) => value / 32_768),
      stored,
      rateHz,
    )
    const [whole, exact] = [shortCapture(values, stored, rateHz, bigEndian), floats].map((one) =>
      basebandIn(one, channels),
    )
    expect(whole.data.reduce((worst, value, i) => Math.max(worst, Math.abs(value - exact.data[i])), 0)).toBeLessThan(
      1e-4,
    )
    expect([whole.marks[5], whole.marks.at(-5)]).toEqual([exact.marks[5], exact.marks.at(-5)])
  })
})

test.each([
  ['a beacon', RECEIVER, 1000, 400],
  ['sound', SOUND, 2000, 1800],
])(
  'for %s in 16 bits, aliases stay 75 dB down, and an unused channel marks nothing',
  (_, receiver, centreHz, passHz) => {
    const { rateHz } = planBaseband(shortCapture([0], 1, 48_000), receiver, [1], 1)
    const beyond = Array.from({ length: 100 }, (_, i) => centreHz + rateHz - passHz + 181 * i)
    const landsInBand = (hz) => Math.abs(hz - centreHz - rateHz * Math.round((hz - centreHz) / rateHz)) <= passHz
    for (const hz of beyond.filter((one) => landsInBand(one) && landsInBand(-one))) {
      const values = Array.from({ length: 8000 }, (_, i) =>
        i % 2 ? 32_767 : Math.round(32_000 * Math.cos((Math.PI * hz * i) / 48_000)),
      )
      const capture = shortCapture(values, 2, 48_000)
      const { data, marks } = toBaseband(capture, planBaseband(capture, receiver, [1], 1), 30, 20)
      expect(Math.max(...data.map(Math.abs))).toBeLessThan(0.5 * 10 ** (-75 / 20))
      expect(Math.max(...marks)).toBe(0)
    }
  },
)

test.each([4, 8, 16, 32, 64, 128, 1024, 1280, 2048, 2560])(
  'a spectrum of %d bins equals the sum that defines it',
  (size) => {
    const normal = gaussian(size)
    const samples = emptySamples(1, 6, size - 1)
    samples.data.set(samples.data.map(normal))
    const spectrum = complexSpectrum(
      samples,
      Float32Array.from({ length: 2 * size - 2 }, (_, i) => 1 - (i % 2)),
      size,
    )
    for (let bin = 0; bin < size; bin += 1 + 2 * (size >> 7)) {
      let [re, im] = [0, 0]
      for (let n = 0; n < samples.length; n++) {
        const angle = -2 * Math.PI * n * (bin / size - 0.5)
        const [x, y] = [samples.data[16 * n + 5], samples.data[16 * n + 13]]
        re += x * Math.cos(angle) - y * Math.sin(angle)
        im += x * Math.sin(angle) + y * Math.cos(angle)
      }
      expect([spectrum[16 * bin + 5], spectrum[16 * bin + 13]]).toEqual([expect.closeTo(re, 3), expect.closeTo(im, 3)])
    }
  },
)
