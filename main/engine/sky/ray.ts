// A ray from the ground through a layer to a satellite. With spherical symmetry, n·r·cos(elevation) is the same all
// along it (Bouguer's law), and the azimuth does not change.
import { LIGHT_SPEED_MPS } from '../array/station'
import { clamp } from '../core/angles'
import type { Vec3 } from '../core/vector'
import { extentOf, type Layer, plasmaHz2 } from './layer'
import type { Look } from './orbit'

export const EARTH_M = 6_371e3

export interface Ray {
  /** Where it arrives from. */
  direction: Vec3
  /** Its phase path less the straight range. It is negative, since phase runs fast in a plasma. */
  excessM: number
  /** Bouguer's constant. */
  impactM: number
}

/** Steps of about 6 km below a low satellite, which follow a ray that all but turns at the peak. */
const NODES = 96
const MOST_ITERATIONS = 60
/** Of the angle at the Earth's centre: under a millimetre along the orbit. */
const CLOSE_RAD = 1e-10

/** A satellite's distance from the Earth's centre, and the angle there between it and the site. */
export function placeOf({ direction, rangeM }: Look): { radiusM: number; angleRad: number } {
  const [x, y] = [rangeM * Math.hypot(direction[0], direction[1]), EARTH_M + rangeM * direction[2]]
  return { radiusM: Math.hypot(x, y), angleRad: Math.atan2(x, y) }
}

/** The layer in even steps of radius, with (n·r)² at the middle of each. */
function shellsOf(layer: Layer, frequencyHz: number, radiusM: number) {
  const [lowM, highM] = extentOf(layer, radiusM - EARTH_M)
  const stepM = (highM - lowM) / NODES
  const radiiM = Array.from({ length: NODES }, (_, k) => EARTH_M + lowM + (k + 0.5) * stepM)
  const squaresM2 = radiiM.map((r) => (1 - plasmaHz2(layer, r - EARTH_M) / frequencyHz ** 2) * r * r)
  return { stepM, radiiM, squaresM2 }
}

/**
 * Absent if the layer is too dense for the frequency to pass at all. A satellite that no ray reaches from above the
 * horizon gets the one along it. For one of the two magneto-ionic rays, scale the layer's plasma frequency.
 */
export function traceRay(look: Look, layer: Layer, frequencyHz: number): Ray | undefined {
  const { radiusM, angleRad } = placeOf(look)
  const { stepM, radiiM, squaresM2 } = shellsOf(layer, frequencyHz, radiusM)
  const leastM2 = Math.min(EARTH_M ** 2, ...squaresM2)
  if (!(leastM2 > 0)) return undefined

  // Each sum is of what the layer adds to the vacuum's closed form, so a thin or faint layer loses no precision.
  function follow(p: number) {
    const [top, ground] = [radiusM, EARTH_M].map((r) => Math.sqrt(Math.max(1e-6, r * r - p * p)))
    let angle = Math.acos(p / radiusM) - Math.acos(p / EARTH_M)
    let slope = 1 / ground - 1 / top
    let pathM = top - ground + p * (angleRad - angle)
    for (let k = 0; k < NODES; k++) {
      const r = radiiM[k]
      const bent = Math.sqrt(squaresM2[k] - p * p)
      const straight = Math.sqrt(r * r - p * p)
      angle += (stepM / r) * (p / bent - p / straight)
      slope += (stepM / r) * (squaresM2[k] / (bent * bent * bent) - (r * r) / (straight * straight * straight))
      pathM += (stepM / r) * (bent - straight)
    }
    return { missRad: angle - angleRad, slope, pathM }
  }

  // Newton's method, kept inside a bracket, since the angle grows without limit as the ray nears turning.
  let [low, high] = [0, Math.sqrt(leastM2) * (1 - 1e-12)]
  const horizontal = Math.hypot(look.direction[0], look.direction[1])
  let p = Math.min(EARTH_M * horizontal, 0.99 * high)
  let found = follow(p)
  for (let i = 0; i < MOST_ITERATIONS && Math.abs(found.missRad) > CLOSE_RAD && high - low > 1e-3; i++) {
    if (found.missRad < 0) low = p
    else high = p
    const next = p - found.missRad / found.slope
    p = next > low && next < high ? next : (low + high) / 2
    found = follow(p)
  }
  const cosine = clamp(p / EARTH_M, 0, 1)
  const kept = horizontal > 0 ? cosine / horizontal : 0
  return {
    direction: [kept * look.direction[0], kept * look.direction[1], Math.sqrt(1 - cosine ** 2)],
    excessM: found.pathM - look.rangeM,
    impactM: p,
  }
}

/**
 * What the layer adds to the Doppler shift, given the satellite a little before and after. The phase path is stationary
 * (Fermat), so this is smooth however roughly the ray was found.
 */
export function excessDopplerHz(
  view: (timeS: number) => Look,
  layer: Layer,
  frequencyHz: number,
  timeS: number,
  stepS = 0.5,
): number | undefined {
  const [before, after] = [-stepS, stepS].map((shift) => traceRay(view(timeS + shift), layer, frequencyHz))
  return before && after && (-frequencyHz * (after.excessM - before.excessM)) / (2 * stepS * LIGHT_SPEED_MPS)
}

/** Points along a ray for drawing it, from the ground to the satellite. */
export function rayPath(look: Look, layer: Layer, frequencyHz: number): { angleRad: number; heightM: number }[] {
  const ray = traceRay(look, layer, frequencyHz)
  if (!ray) return []
  const p = ray.impactM
  const place = placeOf(look)
  const { stepM, radiiM, squaresM2 } = shellsOf(layer, frequencyHz, place.radiusM)
  let addedRad = 0
  const within = radiiM.map((r, k) => {
    addedRad += (stepM / r) * (p / Math.sqrt(squaresM2[k] - p * p) - p / Math.sqrt(r * r - p * p))
    const topM = r + stepM / 2
    return { angleRad: Math.acos(p / topM) - Math.acos(p / EARTH_M) + addedRad, heightM: topM - EARTH_M }
  })
  return [{ angleRad: 0, heightM: 0 }, ...within, { angleRad: place.angleRad, heightM: place.radiusM - EARTH_M }]
}
