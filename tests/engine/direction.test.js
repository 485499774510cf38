import fc from 'fast-check'
import { expect, test } from 'vitest'
import { geometryOf } from '../../main/engine/array/geometry'
import { manifoldOf } from '../../main/engine/array/manifold'
import { phaseInformation } from '../../main/engine/estimate/bearing'
import { movedTo } from '../../main/engine/estimate/methods/subspace'
import { fitPlaneWave } from '../../main/engine/estimate/plane-wave'
import { angleSds } from '../../main/engine/estimate/uncertainty'
import { toRow } from '../../main/engine/track/row'
import { toStation } from '../../main/formats/station/station-file'
import { apartDeg, CARRIER_HZ, circle, ell, errorDeg, stationFile, unit } from '../support/signal'

/** The row for exact phases from a direction, each element at a signal-to-noise ratio of `snr`. */
function rowFor(places, direction, { snr = 1e4, extraRad = [], dead = -1 } = {}) {
  const k = (2 * Math.PI * CARRIER_HZ) / 299_792_458
  const phasors = Float64Array.from(
    places.flatMap((place, i) => {
      const phase = 1 + k * place.reduce((sum, x, axis) => sum + x * direction[axis], 0) + (extraRad[i] ?? 0)
      return [Math.cos(phase), Math.sin(phase)].map((part) => part * (i === dead ? 1 : Math.sqrt(snr)))
    }),
  )
  const bearing = fitPlaneWave(manifoldOf(toStation(stationFile(places))), {
    audioHz: 1000,
    phasors,
    varianceFactor: 1,
  })
  return toRow(bearing, { timeS: 0, source: 1, windowS: 1, localOscillatorHz: 14_098_000, flags: [] })
}

const between = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((value) => value / 100)

test.each([0, 8])('on any array up to %d m tall, a row is right, or lists the truth among its rivals', (heightM) => {
  const place = fc.tuple(between(-30, 30), between(-30, 30), between(0, heightM))
  let confident = 0
  fc.assert(
    fc.property(
      fc.array(place, { minLength: 4, maxLength: 32 }),
      between(0, 360),
      between(3, 90),
      (places, azimuth, elevation) => {
        const row = rowFor(places, unit(azimuth, elevation))
        if (row.status === 'ok') {
          confident++
          expect(errorDeg(row, unit(azimuth, elevation))).toBeLessThan(0.05)
        } else if (!row.flags.includes('cone') && !row.flags.includes('imprecise') && row.rivals.length < 12) {
          expect(
            Math.min(...[row, ...row.rivals].map((angles) => errorDeg(angles, unit(azimuth, elevation)))),
          ).toBeLessThan(0.5)
        }
      },
    ),
    { seed: 1, numRuns: 300 },
  )
  expect(confident).toBeGreaterThan(200)
})

test('the zenith is an ordinary point, whose azimuth is unknown', () => {
  expect(rowFor(ell(10), [0, 0, 1])).toMatchObject({
    status: 'ok',
    elevationDeg: expect.closeTo(90, 2),
    azimuthSdDeg: 90,
  })
})

test('phases beyond the horizon are held on it and flagged', () => {
  const row = rowFor(ell(7), [0.75, 0.75, 0])
  expect(row).toMatchObject({ azimuthDeg: expect.closeTo(45, 1), elevationDeg: expect.closeTo(0, 5) })
  expect(row.flags).toContain('horizon')
})

test('a flat or nearly flat array reports the upper solution, and a tall one tells below from above', () => {
  expect(rowFor(ell(10), unit(30, -40)).elevationDeg).toBeCloseTo(40, 2)
  expect(rowFor([...ell(10), [5, 5, 0.03]], unit(30, 40))).toMatchObject({
    status: 'ok',
    elevationDeg: expect.closeTo(40, 2),
  })
  const below = rowFor([...ell(10), [0, 0, 6], [4, 3, 2]], unit(30, -40))
  expect(below).toMatchObject({ elevationDeg: expect.closeTo(-40, 2), flags: ['below-horizon'] })
})

test('an upright plane cannot tell front from back', () => {
  const row = rowFor(
    [
      [0, 0, 0],
      [8, 0, 0],
      [0, 0, 8],
    ],
    unit(40, 30),
  )
  expect(row.status).toBe('ambiguous')
  expect([row, ...row.rivals].map(({ azimuthDeg }) => Math.round(azimuthDeg)).sort((a, b) => a - b)).toEqual([40, 140])
})

test('a straight array gives only a cone', () => {
  const row = rowFor(
    [
      [0, 0],
      [3, 4],
      [6, 8],
    ],
    unit(100, 35),
  )
  expect(row).toMatchObject({ status: 'ambiguous', flags: ['cone'] })
  expect(row.azimuthDeg).toBeUndefined()
  expect(row.cone.angleDeg).toBeCloseTo(apartDeg([0.6, 0.8, 0], unit(100, 35)), 2)
})

test('a sparse array is ambiguous, with error bars that span its lobes', () => {
  const row = rowFor(ell(40), unit(200, 50))
  expect(row).toMatchObject({ status: 'ambiguous', flags: ['rival-lobe'] })
  expect(row.azimuthSdDeg).toBeGreaterThan(30)
})

test('a dead channel is left out and flagged', () => {
  const row = rowFor(circle(5, 8), unit(310, 44), { dead: 2, extraRad: [0, 0, 2] })
  expect(row).toMatchObject({ status: 'ok', flags: ['dead-channel'] })
  expect(errorDeg(row, unit(310, 44))).toBeLessThan(0.01)
  expect(rowFor(ell(10), unit(310, 44), { dead: 1 }).flags).toEqual(['dead-channel', 'cone'])
})

test('a small misfit widens the error bars, and a reversed loop is not trusted', () => {
  const clean = rowFor(ell(10, 25, 55), unit(75, 50))
  const skewed = rowFor(ell(10, 25, 55), unit(75, 50), { extraRad: [0, 0.2, 0, 0, -0.15] })
  expect(skewed).toMatchObject({ status: 'ok', flags: ['poor-fit'] })
  expect(skewed.azimuthSdDeg).toBeGreaterThan(10 * clean.azimuthSdDeg)
  expect(rowFor(ell(10, 25, 55), unit(75, 50), { extraRad: [0, 0, 0, Math.PI] }).status).toBe('ambiguous')
})

test.each([
  [
    'flat',
    [
      [0, 0, 0],
      [9, 0, 0],
      [0, 9, 0],
      [9, 9, 0],
    ],
  ],
  [
    'with height',
    [
      [0, 0, 0],
      [9, 0, 0],
      [0, 9, 0],
      [3, 3, 9],
    ],
  ],
])('a precise bearing that is moved 8° gets an error bar of 8°, on an array %s', (_, places) => {
  const geometry = geometryOf(toStation(stationFile(places)))
  const fitted = {
    geometry,
    direction: unit(40, 50),
    flags: [],
    information: phaseInformation(geometry, 14e6, [1e7, 1e7, 1e7, 1e7]),
  }
  const { direction, information } = movedTo(fitted, { direction: unit(40, 58), value: 0, clamped: false })
  expect(angleSds(direction, information).elevationSdDeg).toBeGreaterThan(7)
})
