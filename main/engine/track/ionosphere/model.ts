// What a station would measure on a pass, given the layer and all else that is unknown. Rays are traced at knots.
import { LIGHT_SPEED_MPS } from '../../array/station'
import { clamp } from '../../core/angles'
import { addScaled, cross, norm, normalize, scale, subtract, type Vec3 } from '../../core/vector'
import { contentTecu, type Layer, type LayerShape } from '../../sky/layer'
import type { Look } from '../../sky/orbit'
import { EARTH_M, placeOf, traceRay } from '../../sky/ray'
import type { Values } from './priors'

export interface Pass {
  view(timeS: number): Look
  carrierHz: number
  fromS: number
  toS: number
  /** The satellite's mean height, below which the content is counted. */
  topM: number
}

/** Two direction cosines, and the frequency less the carrier. */
export type Arrival = [east: number, north: number, shiftHz: number]
export type Curve = (timeS: number) => Arrival

/** A pass bends over about a minute, so a cubic through knots this far apart errs by under 0.02 Hz at 14 MHz. */
const KNOT_S = 8
const HALF_STEP_S = 0.25
const GRADIENT_SPAN_M = 1e6

export function layerOf({ tecu, peakM, logScale }: Values, shape: LayerShape, topM: number): Layer {
  const unit = { criticalHz: 1, peakM, scaleM: Math.exp(logScale), shape }
  return { ...unit, criticalHz: Math.sqrt(tecu / contentTecu(unit, topM)) }
}

const positionOf = ({ direction, rangeM }: Look): Vec3 => scale(direction, rangeM)

/** The satellite a little before and after a time, where the errors of the clock and the orbit put it. */
export function looksAround({ view }: Pass, { clockS, sidewaysM, upwardM }: Values, timeS: number): Look[] {
  const places = [-HALF_STEP_S, HALF_STEP_S].map((stepS) => positionOf(view(timeS + clockS + stepS)))
  const forward = subtract(places[1], places[0])
  return places.map((place) => {
    const up = normalize([place[0], place[1], place[2] + EARTH_M])
    const moved = addScaled(addScaled(place, up, upwardM), normalize(cross(forward, up)), sidewaysM)
    return { direction: normalize(moved), rangeM: norm(moved) }
  })
}

/** One ray, with the first-order effect of a content that changes along the ground. */
function rayTo(look: Look, layer: Layer, values: Values, carrierHz: number) {
  const ray = traceRay(look, layer, carrierHz)
  if (!ray) return undefined
  const [x, y, z] = positionOf(look)
  // The share of the way to the satellite at which the line of sight meets the peak.
  const upM = EARTH_M * (z / look.rangeM)
  const peakRadiusM = Math.min(EARTH_M + layer.peakM, placeOf(look).radiusM)
  const share = (Math.sqrt(upM ** 2 + peakRadiusM ** 2 - EARTH_M ** 2) - upM) / look.rangeM
  const [eastward, northward] = [values.gradientEast, values.gradientNorth].map(
    (gradient) => (ray.excessM * gradient) / GRADIENT_SPAN_M,
  )
  // A direction cosine is the rate at which the phase path shortens as the receiver moves.
  return {
    east: ray.direction[0] - (1 - share) * eastward,
    north: ray.direction[1] - (1 - share) * northward,
    pathM: look.rangeM + ray.excessM + share * (x * eastward + y * northward),
  }
}

/** The wave at the site, from a beacon right on its carrier. Absent if the layer is too dense to pass. */
export function waveOf(pass: Pass, values: Values, shape: LayerShape): Curve | undefined {
  const layer = layerOf(values, shape, pass.topM)
  const steps = Math.max(3, Math.ceil((pass.toS - pass.fromS) / KNOT_S))
  const stepS = (pass.toS - pass.fromS) / steps
  const knots: Arrival[] = []
  for (let k = 0; k <= steps; k++) {
    const [a, b] = looksAround(pass, values, pass.fromS + k * stepS).map((look) =>
      rayTo(look, layer, values, pass.carrierHz),
    )
    if (!a || !b) return undefined
    const shiftHz = (pass.carrierHz * (a.pathM - b.pathM)) / (2 * HALF_STEP_S * LIGHT_SPEED_MPS)
    knots.push([(a.east + b.east) / 2, (a.north + b.north) / 2, shiftHz])
  }
  return (timeS) => {
    const place = (timeS - pass.fromS) / stepS
    const k = clamp(Math.floor(place), 1, steps - 2)
    const x = place - k
    // Lagrange's cubic through the four nearest knots.
    const at = (part: number): number =>
      ((x - 1) * (x - 2) * (3 * (x + 1) * knots[k][part] - x * knots[k - 1][part])) / 6 +
      (x * (x + 1) * ((x - 1) * knots[k + 2][part] - 3 * (x - 2) * knots[k + 1][part])) / 6
    return [at(0), at(1), at(2)]
  }
}

/** The unknowns that `waveOf` depends on. The rest need no new rays. */
export const TRACED: (keyof Values)[] = [
  'tecu',
  'peakM',
  'logScale',
  'clockS',
  'sidewaysM',
  'upwardM',
  'gradientEast',
  'gradientNorth',
]

/** Adds the beacon's own frequency, and the station's errors. */
export function asMeasured({ fromS, toS }: Pass, values: Values, timeS: number, wave: Arrival): Arrival {
  const [east, north, shiftHz] = wave
  const { stretch, rotationRad, offsetHz, driftHz, bowHz, twistHz } = values
  const x = (2 * (timeS - fromS)) / (toS - fromS) - 1
  const [cos, sin] = [(1 + stretch) * Math.cos(rotationRad), (1 + stretch) * Math.sin(rotationRad)]
  return [
    cos * east - sin * north + values.shiftEast + values.skewEastPerHz * shiftHz,
    cos * north + sin * east + values.shiftNorth + values.skewNorthPerHz * shiftHz,
    shiftHz + offsetHz + driftHz * x + bowHz * (1.5 * x * x - 0.5) + twistHz * x * (2.5 * x * x - 1.5),
  ]
}
