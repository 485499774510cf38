import fc from 'fast-check'
import { expect, test } from 'vitest'
import { positionsOf } from '../../main/engine/array/station'
import { likenessOf, misfitOf, objectionTo } from '../../main/formats/station/fit'
import { presetStation } from '../../main/formats/station/presets'
import { buildStation, guessSampling } from '../../main/formats/station/recipe'

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 15, numRuns: 60 })
const between = (min, max) => fc.double({ min, max, noNaN: true })
const [sizes, headings] = [between(0.02, 500), between(0, 360)]
const build = (layout, rest) => buildStation({ medium: 'air', layout, headingDeg: 0, sampleRateHz: 16_000, ...rest })
const placesOf = (layout, headingDeg) => positionsOf(build(layout, { headingDeg }))
const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1])
const offDeg = (from, to, wantedDeg) =>
  Math.abs((((Math.atan2(to[0] - from[0], to[1] - from[1]) * 180) / Math.PI - wantedDeg + 1980) % 360) - 180)

test('a ring has its diameter, starts at its heading and runs the way asked', () =>
  check(fc.integer({ min: 3, max: 64 }), sizes, headings, fc.boolean(), (count, sizeM, heading, isAnticlockwise) => {
    placesOf({ shape: 'ring', count, sizeM, isAnticlockwise }, heading).forEach((place, i) => {
      expect(apart(place, [0, 0])).toBeCloseTo(sizeM / 2, 6)
      expect(offDeg([0, 0], place, heading + ((isAnticlockwise ? -360 : 360) * i) / count)).toBeLessThan(1e-3)
    })
  }))

test('a line has element 1 at the end that its heading names', () =>
  check(fc.integer({ min: 2, max: 64 }), sizes, headings, (count, sizeM, heading) => {
    const places = placesOf({ shape: 'line', count, sizeM }, heading)
    places.slice(1).forEach((place, i) => {
      expect(apart(place, places[i])).toBeCloseTo(sizeM, 6)
      expect(offDeg(place, places[i], heading)).toBeLessThan(1e-3)
    })
  }))

test('a square is walked clockwise from a corner in equal steps', () =>
  check(fc.integer({ min: 1, max: 16 }), sizes, headings, (perSide, sizeM, heading) => {
    const places = placesOf({ shape: 'square', count: 4 * perSide, sizeM }, heading)
    places.forEach((place, i) => {
      expect(apart(place, places.at(i - 1))).toBeCloseTo(sizeM / perSide, 6)
      if (i % perSide === 0) expect(offDeg([0, 0], place, heading + (90 * i) / perSide)).toBeLessThan(1e-3)
    })
  }))

test('an L to the south is the array at Hermanus', () => {
  const wanted = positionsOf(presetStation('hermanus'))
  const places = placesOf({ shape: 'l', count: 3, sizeM: 10 }, 180)
  expect(Math.max(...places.map((place, i) => apart(place, wanted[i])))).toBeLessThan(1e-9)
})

test.each([
  '0 0\n1.5 -2 3',
  '0,0\n1.5,-2,3\n',
  '0, 0\n1.5, -2, 3',
  '0;0\n1,5;-2;3',
  '0 0\n1,5 -2 3',
  'x,y,z\n0,0,0\n1.5,-2,3',
])('the table %j is read', (table) =>
  expect(build({ table }).elements[1]).toMatchObject({ channel: 2, eastM: 1.5, northM: -2, upM: 3 }),
)

test('the band lies within what was recorded, on the side asked for', () =>
  check(
    fc.constantFrom('radio', 'air', 'water', 'ground'),
    fc.constantFrom('iq', 'real', 'real-lower'),
    sizes,
    between(20, 1e7),
    between(1e4, 2e9),
    (medium, sampling, sizeM, sampleRateHz, tunedHz) => {
      const { receiver } = build({ shape: 'ring', count: 5, sizeM }, { medium, sampling, sampleRateHz, tunedHz })
      const offsetHz = receiver.carrierHz - receiver.localOscillatorHz
      const side = medium === 'radio' ? { iq: 0, real: 1, 'real-lower': -1 }[sampling] : 1
      expect(Math.sign(offsetHz)).toBe(side)
      expect(Math.abs(offsetHz) + receiver.searchHalfWidthHz).toBeLessThan(sampleRateHz / 2)
      expect(receiver.carrierHz).toBeGreaterThan(receiver.searchHalfWidthHz)
    },
  ))

test.each([
  [{ shape: 'ring', count: 2, sizeM: 1 }, {}, 'at least 3'],
  [{ shape: 'square', count: 6, sizeM: 1 }, {}, '4, 8, 12'],
  [{ shape: 'ring', count: 6, sizeM: Number.NaN }, {}, 'Give the diameter'],
  [{ shape: 'ring', count: 6, sizeM: 1 }, { medium: 'radio' }, 'tuned to'],
  [{ table: '1 1\n1 1' }, {}, 'share a place'],
])('%j with %j is refused', (layout, rest, message) => expect(() => build(layout, rest)).toThrow(message))

const capture = (fields, metadata = {}) => ({ channels: 3, sampleRateHz: 8000, encoding: 'a', metadata, ...fields })
const tuned = (hz) => ({ frequency: { hz, from: 'a chunk' } })

test('a station is held against the channels, rate, sampling and tuning of a capture', () => {
  const station = presetStation('hermanus')
  expect(objectionTo(station, capture({}, tuned(14_098_000)))).toBeUndefined()
  expect(misfitOf(station, capture({ channels: 2 }))).toContain('needs 3 channels')
  expect(misfitOf(station, capture({ sampleRateHz: 100 }))).toContain('only up to 50 Hz')
  expect(misfitOf(station, capture({}, { isComplex: true }))).toContain('I/Q')
  expect(objectionTo(station, capture({}, tuned(7e6)))).toContain('the capture to 7000000 Hz')
})

test('captures that differ in how they were recorded are not alike', () => {
  const others = [{}, { channels: 4 }, { sampleRateHz: 4000 }, { encoding: 'b' }].map((fields) => capture(fields))
  others.push(capture({}, tuned(7e6)), capture({}, { isComplex: true }))
  expect(new Set(others.map(likenessOf)).size).toBe(6)
})

test('what the format says of I/Q beats the guess from tuning and channels', () => {
  expect(guessSampling(capture({ channels: 10 }, tuned(4e8)))).toBe('iq')
  expect(guessSampling(capture({ channels: 10 }, { ...tuned(4e8), isComplex: false }))).toBe('real')
  expect(guessSampling(capture({ channels: 10 }))).toBe('real')
})
