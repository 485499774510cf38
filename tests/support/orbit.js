import { satelliteView } from '../../main/engine/sky/orbit'
import { traceRay } from '../../main/engine/sky/ray'
import { parseOrbits } from '../../main/formats/orbit-file'
import { CARRIER_HZ, stationFile } from './signal'

import { START, TLE } from './zacube'

export { START, TLE }
export const [ORBIT] = parseOrbits(TLE)
export const START_MS = Date.parse(START)

/**
 * ZACUBE-1 over Hermanus from `startMs`. The orbit is the product's, which orbit.test.js holds to Skyfield's.
 * `refraction` shrinks the horizontal part of the direction by that fraction. With `criticalHz`, it comes through a
 * layer instead, along the product's ray, which ray.test.js holds to closed forms.
 */
export function zacube({ offsetHz = 0, refraction = 0, criticalHz = 0, startMs = START_MS } = {}) {
  const straight = satelliteView(ORBIT, stationFile([]).site, startMs)
  const view = (second) => {
    const look = straight(second)
    if (!criticalHz) return look
    const ray = traceRay(look, { criticalHz, peakM: 270e3, scaleM: 70e3 }, CARRIER_HZ)
    return { direction: ray.direction, rangeM: look.rangeM + ray.excessM }
  }
  const knots = new Map()
  const knot = (second) => knots.get(second) ?? knots.set(second, view(second)).get(second)
  const between = (t, part) => {
    const [second, x] = [Math.round(t), t - Math.round(t)]
    const [a, b, c] = [part(knot(second - 1)), part(knot(second)), part(knot(second + 1))]
    return b + (x * (c - a)) / 2 + (x * x * (a - 2 * b + c)) / 2
  }
  return {
    direction(t) {
      const [east, north] = [0, 1].map((axis) => (1 - refraction) * between(t, (look) => look.direction[axis]))
      return [east, north, Math.sqrt(1 - east ** 2 - north ** 2)]
    },
    cycles: (t) => offsetHz * t - (between(t, (look) => look.rangeM) * CARRIER_HZ) / 299_792_458,
    amplitude: () => 1,
  }
}
