import fc from 'fast-check'
import { expect, test } from 'vitest'
import { contentTecu, LAYER_SHAPES, usualLayer } from '../../main/engine/sky/layer'
import { rayPath, traceRay } from '../../main/engine/sky/ray'
import { unit } from '../support/signal'

const [R, HEIGHT_M, HF_HZ, RAD] = [6371e3, 600e3, 14.099e6, Math.PI / 180]

function lookAt(elevationDeg, azimuthDeg = 40) {
  const up = R * Math.sin(elevationDeg * RAD)
  return { direction: unit(azimuthDeg, elevationDeg), rangeM: Math.sqrt(up ** 2 + HEIGHT_M * (2 * R + HEIGHT_M)) - up }
}
const liftRad = (ray, elevationDeg) => Math.asin(ray.direction[2]) - elevationDeg * RAD

test('in a vacuum the ray is straight', () => {
  fc.assert(
    fc.property(fc.double({ min: 0.5, max: 90, noNaN: true }), (elevationDeg) => {
      const ray = traceRay(lookAt(elevationDeg), usualLayer(0), HF_HZ)
      expect(Math.abs(liftRad(ray, elevationDeg))).toBeLessThan(1e-6)
      expect(Math.abs(ray.excessM)).toBeLessThan(1e-3)
    }),
    { seed: 1 },
  )
})

test.each(LAYER_SHAPES)('overhead, a %s layer shortens the path by 40.3·TEC / f²', (shape) => {
  const layer = { ...usualLayer(7e6), shape }
  const firstOrderM = (-40.308 * 1e16 * contentTecu(layer, HEIGHT_M)) / 400e6 ** 2
  expect(traceRay(lookAt(90), layer, 400e6).excessM / firstOrderM).toBeCloseTo(1, 3)
})

test('a parabolic layer holds four thirds of its peak density times its half thickness', () => {
  const tecu = ((4 / 3) * 3.1 * 60e3 * 7e6 ** 2) / 80.616 / 1e16
  expect(contentTecu({ ...usualLayer(7e6), shape: 'parabolic' }, HEIGHT_M)).toBeCloseTo(tecu, 2)
})

test.each([10, 30, 60])('a thin layer acts as a shell at %i°', (elevationDeg) => {
  const [layer, hz, look] = [
    { criticalHz: 20e6, peakM: 300e3, scaleM: 1e3, shape: 'gaussian' },
    200e6,
    lookAt(elevationDeg),
  ]
  const verticalM = (40.308 * 1e16 * contentTecu(layer, HEIGHT_M)) / hz ** 2
  const zenithRad = Math.asin((R * Math.cos(elevationDeg * RAD)) / (R + layer.peakM))
  const ray = traceRay(look, layer, hz)
  expect(ray.excessM / (-verticalM / Math.cos(zenithRad))).toBeCloseTo(1, 1)
  // The shell moves the ray along itself by this angle, which a change of Bouguer's constant must make up.
  const slideRad = (verticalM * Math.sin(zenithRad)) / Math.cos(zenithRad) ** 3 / (R + layer.peakM)
  const sine = Math.sin(elevationDeg * RAD)
  const expectedRad = (slideRad * (R * sine + look.rangeM)) / look.rangeM
  expect(liftRad(ray, elevationDeg) / expectedRad).toBeCloseTo(1, 1)
})

test('any layer lifts the ray, keeps its azimuth, and ends it on the satellite', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true })
  fc.assert(
    fc.property(
      between(5, 89),
      between(1e6, 11e6),
      fc.constantFrom(...LAYER_SHAPES),
      (elevationDeg, criticalHz, shape) => {
        const [look, layer] = [lookAt(elevationDeg), { ...usualLayer(criticalHz), shape }]
        const ray = traceRay(look, layer, HF_HZ)
        expect(liftRad(ray, elevationDeg)).toBeGreaterThan(0)
        expect(Math.atan2(ray.direction[0], ray.direction[1]) / RAD).toBeCloseTo(40, 6)
        const [last, end] = rayPath(look, layer, HF_HZ).slice(-2)
        const restRad = Math.acos(ray.impactM / (R + end.heightM)) - Math.acos(ray.impactM / (R + last.heightM))
        expect(last.angleRad + restRad).toBeCloseTo(end.angleRad, 5)
      },
    ),
    { seed: 1 },
  )
})

test('nothing passes a layer whose critical frequency is higher', () => {
  expect(traceRay(lookAt(80), usualLayer(15e6), HF_HZ)).toBeUndefined()
})
