import type { Geometry } from '../../array/geometry'
import { fitSpline } from '../../core/spline'
import { addScaled, dot, type Mat3, outerSum, quadratic, subtract, type Vec3 } from '../../core/vector'
import { RIVAL_MARGIN } from '../../estimate/bearing'
import { liftToSphere, refineAbove, refineLobe } from '../../estimate/search/refine'

/** A direction as its cosines along the array's principal axes, where errors are Gaussian and nearly independent. */
export interface Cosines {
  values: Vec3
  /** Inverse variances; zero along an axis that the array does not span. */
  weights: Vec3
}

export interface MovingCosines extends Cosines {
  ratesPerS: Vec3
}

export function toCosines(geometry: Geometry, point: Vec3, covariance: Mat3): Cosines {
  const { axes, rank } = geometry
  return {
    values: axes.map((axis) => dot(axis, point)) as Vec3,
    weights: axes.map((axis, i) => (i < rank ? Math.max(0, 1 / quadratic(covariance, axis)) || 0 : 0)) as Vec3,
  }
}

/** The vector with these cosines, which need not have unit length. */
export const pointOf = ({ axes }: Geometry, { values }: Cosines): Vec3 =>
  axes.reduce<Vec3>((total, axis, i) => addScaled(total, axis, values[i]), [0, 0, 0])

/** A direction held on the array's plane may be this far below it by rounding alone. */
const IN_PLANE = 1e-9
/** In cosines. The surface is one broad bowl, so this only limits a step of the climb, to about 6°. */
const CLIMB_UNIT = 0.1

/** The unit vector that best agrees with some cosines. `near` settles which side of a nearly flat array it is on. */
export function toDirectionFix(geometry: Geometry, cosines: Cosines, near: Vec3) {
  const point = pointOf(geometry, cosines)
  const information = outerSum(geometry.axes, cosines.weights)
  if (geometry.rank < 3) {
    const direction = liftToSphere(geometry, point)
    const side = geometry.rank === 2 && dot(near, geometry.axes[2]) < -IN_PLANE ? -2 : 0
    return { direction: addScaled(direction, geometry.axes[2], side * dot(direction, geometry.axes[2])), information }
  }
  const at = (direction: Vec3): number => -quadratic(information, subtract(direction, point))
  const steps: Vec3 = [CLIMB_UNIT, CLIMB_UNIT, CLIMB_UNIT]
  const lobe = refineLobe({ geometry, at }, near, steps)
  const above = lobe.direction[2] < 0 ? refineAbove({ geometry, at }, lobe, steps) : lobe
  // The values are χ², which is twice a log-likelihood.
  return { direction: (lobe.value - above.value < 2 * RIVAL_MARGIN ? above : lobe).direction, information }
}

/**
 * Past and future that disagree by this much show a new source or a wild point, not motion. Noise does it in 3 of 10⁷
 * windows with two cosines, and 1.4 of 10⁶ with three.
 */
const JUMP_CHI_SQUARE = 30
/**
 * A jump also shocks its neighbours, so only the largest within this many windows is cut. The pieces are searched
 * again, so a larger value costs only time.
 */
const JUMP_SPACING = 30

/** Smooths each cosine in time. The track is cut wherever it jumps, and each piece finds its own stiffness. */
export function smoothCosines(timesS: number[], observed: Cosines[], rank: number): MovingCosines[] {
  const splines = Array.from({ length: rank }, (_, axis) =>
    fitSpline({
      timesS,
      values: observed.map(({ values }) => values[axis]),
      weights: observed.map(({ weights }) => weights[axis]),
    }),
  )
  const shocks = timesS.map((_, i) => splines.reduce((total, { shocks }) => total + (shocks[i] || 0), 0))
  const cuts: number[] = []
  shocks.forEach((shock, i) => {
    if (
      i > 0 &&
      shock > JUMP_CHI_SQUARE &&
      shocks.slice(Math.max(0, i - JUMP_SPACING), i + JUMP_SPACING).every((other) => other <= shock)
    )
      cuts.push(i)
  })
  if (cuts.length > 0) {
    return [0, ...cuts].flatMap((from, i) =>
      smoothCosines(timesS.slice(from, cuts[i]), observed.slice(from, cuts[i]), rank),
    )
  }
  return timesS.map((_, i) => ({
    values: [0, 1, 2].map((axis) => splines[axis]?.values[i] ?? 0) as Vec3,
    ratesPerS: [0, 1, 2].map((axis) => splines[axis]?.slopes[i] ?? 0) as Vec3,
    weights: [0, 1, 2].map((axis) => (axis < rank ? 1 / splines[axis].variances[i] : 0)) as Vec3,
  }))
}
