import { toRadians } from '../core/angles'
import { addScaled, apply, dot, type Mat3, norm, scale, subtract, tangents, type Vec3 } from '../core/vector'
import { type Bearing, isDoubtful } from '../estimate/bearing'

/** A satellite in the lowest orbits, overhead. */
const FASTEST_RAD_PER_S = toRadians(1.2)
const OLDEST_S = 60

/** Adds an error of this size and direction, by the Sherman-Morrison formula. */
function withError(information: Mat3, error: Vec3): Mat3 {
  const pull = apply(information, error)
  return information.map((row, i) => addScaled(row, pull, -pull[i] / (1 + dot(error, pull)))) as Mat3
}

/**
 * A keyed tone gives the direction of a moment off its window's centre. This widens the error by the motion in
 * between, and leaves the direction alone, since the earlier bearing may be another source's. Call it in time order.
 */
export function createLagAllowance(windowS: number): (bearing: Bearing, centreS: number) => Bearing {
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
        : tangents(direction).map((tangent) => scale(tangent, FASTEST_RAD_PER_S))
    const errors = velocities.map((velocity) => scale(velocity, lagS * Math.min(1, FASTEST_RAD_PER_S / norm(velocity))))
    return { ...bearing, information: errors.reduce(withError, bearing.information) }
  }
}
