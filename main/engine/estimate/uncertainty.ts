import type { Geometry } from '../array/geometry'
import { clamp, toDegrees, toRadians, wrap } from '../core/angles'
import {
  addScaled,
  apply,
  cross,
  dot,
  invert,
  type Mat3,
  outerSum,
  quadratic,
  scale,
  subtract,
  tangents,
  toAngles,
  UP,
  type Vec3,
} from '../core/vector'

export interface AngleSds {
  azimuthSdDeg: number
  elevationSdDeg: number
  /** The larger standard deviation across the line of sight, in direction cosines. */
  cosineSd: number
  /** That of the direction's horizontal part. */
  horizontalSd: number
}

/** The inverse of an information matrix within the array's span. */
export function covarianceIn({ axes, rank }: Geometry, information: Mat3): Mat3 {
  const size = quadratic(information, axes[0])
  const outside = outerSum(axes.slice(rank), [1, 1])
  const padded = invert(information.map((row, i) => addScaled(row, outside[i], size)) as Mat3)
  return padded.map((row, i) => addScaled(row, outside[i], -1 / size)) as Mat3
}

/** Adds an error of this size and direction, by the Sherman-Morrison formula. */
export function withError(information: Mat3, error: Vec3): Mat3 {
  const pull = apply(information, error)
  return information.map((row, i) => addScaled(row, pull, -pull[i] / (1 + dot(error, pull)))) as Mat3
}

/**
 * Adds an error that reaches from a direction to another in both angles. The chord between them serves only a line, since
 * it leaves the plane in which `angleSds` reads: across the line of sight, or for a level array, the horizontal.
 */
export function withErrorToward({ rank }: Geometry, information: Mat3, direction: Vec3, other: Vec3): Mat3 {
  if (rank < 2) return withError(information, subtract(other, direction))
  const [from, to] = [direction, other].map(toAngles)
  const [clockwise, upward] = tangents(direction)
  const outward = cross(UP, clockwise)
  const horizontal = dot(direction, outward)
  const sideways = scale(clockwise, horizontal * toRadians(wrap(to.azimuthDeg - from.azimuthDeg, 360)))
  const across = addScaled(sideways, upward, toRadians(to.elevationDeg - from.elevationDeg))
  // Near the horizon the first error can make an array with height read as level, and then counts for nothing.
  const outwardError = Math.hypot(other[0], other[1]) - horizontal - (rank < 3 ? dot(across, outward) : 0)
  return withError(withError(information, across), scale(outward, outwardError))
}

/** The variances along two directions, when nothing is known beforehand about either. */
export function marginalVariances(information: Mat3, a: Vec3, b: Vec3): [number, number] {
  const aa = quadratic(information, a)
  const bb = quadratic(information, b)
  const determinant = aa * bb - quadratic(information, a, b) ** 2
  return determinant > 0 ? [bb / determinant, aa / determinant] : [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY]
}

/** Half the larger change of acos when its argument moves two standard deviations. */
export function acosSd(cosine: number, sd: number): number {
  const at = (shift: number): number => Math.acos(clamp(cosine + shift, -1, 1))
  return Math.max(at(-2 * sd) - at(0), at(0) - at(2 * sd)) / 2
}

/**
 * Standard deviations of the angles. Errors are Gaussian in direction cosines, not in angles, so near the horizon
 * and the zenith these are half of what a two-deviation error does: ±2 SD still covers the truth 95% of the time.
 */
export function angleSds(direction: Vec3, information: Mat3): AngleSds {
  const [clockwise, upward] = tangents(direction)
  const outward = cross(UP, clockwise)
  // Height then adds under a tenth to the accuracy, and near the horizon the error is far from Gaussian in elevation.
  const isLevel = quadratic(information, UP) < 0.01 * quadratic(information, outward)
  const [across, along] = marginalVariances(information, clockwise, isLevel ? outward : upward).map(Math.sqrt)
  const horizontal = Math.sqrt(direction[0] ** 2 + direction[1] ** 2)
  const horizontalSd = along * (isLevel ? 1 : Math.abs(direction[2]))
  // Azimuth spans the error ellipse as seen from the zenith, and is unknown if the ellipse holds the zenith.
  const clearance = horizontal ** 2 - (2 * horizontalSd) ** 2
  return {
    azimuthSdDeg: clearance > 0 ? toDegrees(Math.atan2(2 * across, Math.sqrt(clearance))) / 2 : 90,
    elevationSdDeg: Math.min(45, toDegrees(isLevel ? acosSd(horizontal, along) : along)),
    cosineSd: Math.max(across, along),
    horizontalSd,
  }
}
