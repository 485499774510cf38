import type { Motion } from '../array/motion'
import { norm, scale, subtract, tangents, type Vec3 } from '../core/vector'
import { type Bearing, isDoubtful } from '../estimate/bearing'
import { withError } from '../estimate/uncertainty'

/** An earlier bearing than this says little of the present speed. */
const OLDEST_S = 60

/**
 * A keyed tone or a pulse gives the direction of a moment off its window's centre. This widens the error by the motion in
 * between, and leaves the direction alone, since the earlier bearing may be another source's. Call it in time order.
 */
export function createLagAllowance(
  windowS: number,
  { turnRadPerS }: Motion,
): (bearing: Bearing, centreS: number) => Bearing {
  const recent: { direction: Vec3; timeS: number }[] = []
  return (bearing, centreS) => {
    const { direction, lagS } = bearing
    if (lagS === undefined || isDoubtful(bearing.flags)) return bearing
    const timeS = centreS + lagS
    // Over less than a window, noise would pass for speed.
    while (recent.length > 1 && timeS - recent[1].timeS >= windowS) recent.shift()
    const [earlier] = recent
    recent.push({ direction, timeS })
    if (lagS === 0) return bearing
    const apartS = earlier && timeS - earlier.timeS
    const velocities =
      apartS >= windowS && apartS < OLDEST_S + windowS
        ? [scale(subtract(direction, earlier.direction), 1 / apartS)]
        : tangents(direction).map((tangent) => scale(tangent, turnRadPerS))
    const errors = velocities.map((velocity) => scale(velocity, lagS * Math.min(1, turnRadPerS / norm(velocity))))
    return { ...bearing, information: errors.reduce(withError, bearing.information) }
  }
}
