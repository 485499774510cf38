import type { Manifold } from '../array/manifold'
import { clampToSector, isInSector, type Sector } from '../array/sector'
import { clamp, toDegrees, toRadians } from '../core/angles'
import type { Flag } from '../core/flags'
import {
  addScaled,
  cross,
  dot,
  type Mat3,
  normalize,
  outerSum,
  parallelSum,
  quadratic,
  separationRad,
  subtract,
  toAngles,
  toDirection,
  type Vec3,
} from '../core/vector'
import { type Bearing, phaseInformation, RIVAL_MARGIN, type Rival } from './bearing'
import { MODEL_ERROR_RAD } from './residual'
import { withErrorToward } from './uncertainty'

interface Candidate extends Rival {
  /** For a line of elements, how far the cone's arc in the sector spreads about this, in radians. */
  spreadRad?: number
}

/** The x in a range at which a function is least, by ever finer scans. */
function leastOver(cost: (x: number) => number, low: number, high: number): number {
  let best = low
  for (let step = (high - low) / 16, from = low, round = 0; round < 4; round++, from = best - step, step /= 8) {
    for (let k = 0; k <= 16; k++) {
      const x = clamp(from + k * step, low, high)
      if (cost(x) < cost(best)) best = x
    }
  }
  return best
}

/** The likeliest direction in the sector, near one that may lie outside it. */
function heldIn(sector: Sector, information: Mat3, { direction, odds }: Rival): Candidate {
  if (isInSector(sector, direction)) return { direction, odds }
  const held = clampToSector(sector, toAngles(direction))
  const chiSquare = (change: object): number =>
    quadratic(information, subtract(toDirection(clampToSector(sector, { ...held, ...change })), direction))
  for (const key of ['azimuthDeg', 'elevationDeg', 'azimuthDeg'] as const) {
    const best = leastOver((value) => chiSquare({ [key]: value }), held[key] - 20, held[key] + 20)
    Object.assign(held, clampToSector(sector, { ...held, [key]: best }))
  }
  return { direction: toDirection(held), odds: odds * Math.exp(-chiSquare({}) / 2) }
}

const ARC_STEPS = 180

/** The arcs of a cone that lie in the sector: one on each side of the line at most. */
function arcsIn(sector: Sector, axis: Vec3, cosine: number): Vec3[][] {
  const [low, high] = sector.elevationsDeg
  const bottom = high > 0 ? Math.max(0, low) : low
  const steps = high > bottom ? ARC_STEPS : 0
  return [-1, 1]
    .map((side) =>
      Array.from({ length: steps + 1 }, (_, k) => bottom + ((high - bottom) * k) / (steps || 1)).flatMap(
        (elevationDeg) => {
          const up = toRadians(elevationDeg)
          const turn = Math.acos((cosine - Math.sin(up) * axis[2]) / (Math.cos(up) * Math.hypot(axis[0], axis[1])))
          const direction = toDirection({
            azimuthDeg: toAngles(axis).azimuthDeg + side * toDegrees(turn),
            elevationDeg,
          })
          return Number.isNaN(turn) || !isInSector(sector, direction) ? [] : [direction]
        },
      ),
    )
    .filter((arc) => arc.length > 0)
}

/** A cone that just misses the sector is tried again so many deviations over. */
const NEAR_MISSES = [0, -1, 1, -2, 2, -3, 3]

function onCone(sector: Sector, axis: Vec3, sd: number, { direction, odds }: Rival): Candidate[] {
  for (const sigmas of NEAR_MISSES) {
    const arcs = arcsIn(sector, axis, dot(direction, axis) + sigmas * sd)
    if (arcs.length === 0) continue
    return arcs.map((arc) => {
      const middle = arc[arc.length >> 1]
      const spreadRad = Math.max(...arc.map((point) => separationRad(point, middle))) / Math.sqrt(3)
      return { direction: middle, odds: odds * Math.exp(-(sigmas ** 2) / 2), spreadRad }
    })
  }
  return []
}

/** A limit is taken as exact to this. */
const EXACT_RAD = 1e-4
/** A longer arc than this fixes no bearing worth the name. */
const WIDEST_SPREAD_RAD = toRadians(10)
const SAME_RAD = 0.01

const changed = (flags: Flag[], gone: Flag[], added: (Flag | false)[]): Flag[] => [
  ...flags.filter((flag) => !gone.includes(flag)),
  ...added.filter((flag) => flag !== false),
]

function candidatesOf(bearing: Bearing, sector: Sector, frequencyHz: number): Candidate[] {
  const { geometry, direction, rivals, azimuthOnly } = bearing
  const lobes = [{ direction, odds: 1 }, ...rivals]
  const known = phaseInformation(
    geometry,
    frequencyHz,
    geometry.active.map((isLive) => Number(isLive) / MODEL_ERROR_RAD ** 2),
  )
  const information = azimuthOnly ? bearing.information : parallelSum(bearing.information, known)
  if (azimuthOnly) return lobes.map((lobe) => heldIn({ ...sector, elevationsDeg: [0, 0] }, information, lobe))
  const [axis, , normal] = geometry.axes
  if (geometry.rank === 1)
    return lobes.flatMap((lobe) => onCone(sector, axis, quadratic(information, axis) ** -0.5, lobe))
  // A flat array looks down only if it is told to.
  const looksDown = geometry.rank === 2 && sector.elevationsDeg[1] <= 0 && sector.elevationsDeg[0] < 0
  const mirrored = ({ direction: to, odds }: Rival): Rival => ({
    direction: to[2] > 0 ? addScaled(to, normal, -2 * dot(to, normal)) : to,
    odds,
  })
  return (looksDown ? lobes.map(mirrored) : lobes).map((lobe) => heldIn(sector, information, lobe))
}

/**
 * A bearing as it is known to lie in a sector. That rules out rival lobes, and cuts a cone down to a direction. The fit
 * itself ranges over the whole sky, so that a source outside the sector is never passed off as one inside it.
 */
export function withinSector(bearing: Bearing, sector: Sector | undefined, manifold: Manifold): Bearing {
  const { geometry, flags, information } = bearing
  if (!sector || flags.includes('imprecise') || geometry.rank === 0) return bearing
  const frequencyHz = manifold.frequencyHz(bearing.audioHz)
  const [best, ...others] = candidatesOf(bearing, sector, frequencyHz).sort((a, b) => b.odds - a.odds)
  if (!(best?.odds > Math.exp(-RIVAL_MARGIN))) {
    // One elevation alone is a statement, not a limit: echoes lift a flat array's own measure of it.
    const [low, high] = sector.elevationsDeg
    const isStated = low === high && geometry.rank > 1 && bearing.rivals.length === 0
    if (!isStated || !isInSector({ ...sector, elevationsDeg: [-90, 90] }, bearing.direction))
      return { ...bearing, flags: changed(flags, ['outside-sector'], ['outside-sector']) }
    const direction = toDirection({ ...toAngles(bearing.direction), elevationDeg: low })
    const widened = withErrorToward(bearing.geometry, information, direction, bearing.direction)
    return { ...bearing, direction, information: widened, flags: changed(flags, ['poor-fit'], ['poor-fit']) }
  }
  const rivals = others
    .filter(
      ({ direction, odds }) =>
        odds > Math.exp(-RIVAL_MARGIN) * best.odds && separationRad(direction, best.direction) > SAME_RAD,
    )
    .map(({ direction, odds }) => ({ direction, odds: odds / best.odds }))
  const { direction, spreadRad } = best
  const isCone = spreadRad !== undefined && spreadRad > WIDEST_SPREAD_RAD
  const gone: Flag[] = ['rival-lobe', 'cone', 'below-horizon']
  const placed = {
    ...bearing,
    direction,
    rivals,
    flags: changed(flags, gone, [rivals.length > 0 && 'rival-lobe', isCone && 'cone']),
  }
  if (spreadRad === undefined || isCone) return placed
  const [axis] = geometry.axes
  const weights = [quadratic(information, axis), Math.max(spreadRad, EXACT_RAD) ** -2]
  return { ...placed, information: outerSum([axis, normalize(cross(axis, direction))], weights) }
}
