// What the phases left over by a plane wave say of the fit. It needs no kernels, so the interface can use it too.
import { toRadians } from '../core/angles'
import type { Flag } from '../core/flags'
import { chiSquareLimit } from '../core/kernels/shared'

/** No real array is known better than this, so a smaller difference never decides between lobes. */
export const MODEL_ERROR_RAD = toRadians(2)
/** A misfit that a good calibration would not leave. */
const POOR_FIT_RAD = toRadians(3)
/** Random phases on a small array fit some direction to about 50°. */
const NO_FIT_RAD = toRadians(35)
/** Overshooting the horizon is the only sign of a fault that three elements can give, so less of it is forgiven. */
const NO_FIT_OF_THREE_RAD = toRadians(12)
/**
 * An echo, a tilt or coupling is one cause that errs on every element at once, so a large array does not average it
 * away. A misfit counts as no more than this many independent errors, of which the direction takes its share.
 */
const MOST_CAUSES = 4

/** A misfit measured from few values may be far too small. This is (t / 2)² at 95% by Student's law, up to 9. */
const studentFactor = (freedom: number): number => Math.min(9, (1 + 1.2 / freedom + 2.2 / freedom ** 2) ** 2)

export interface Residual {
  chiSquare: number
  freedom: number
  /** The inverse variance of an average element's phase. */
  meanWeight: number
  /** Three elements that span a plane. */
  isOfThree: boolean
  /** The frequencies of a wide band agree on no direction. */
  isDiffuse?: boolean
}

/** See `Fit`. The unit is for phases with the least possible noise. */
export function judgeResidual({ chiSquare, freedom, meanWeight, isOfThree, isDiffuse }: Residual) {
  const isPoor = (sigmas: number): boolean => freedom >= 1 && chiSquare > chiSquareLimit(freedom, sigmas)
  // One window in a thousand is widened by chance, and one in thirty thousand is flagged.
  const inflation = isPoor(3.1) ? chiSquare / freedom : 1
  const residualRad = Math.sqrt(inflation / meanWeight)
  const isFlagged = isPoor(4) && residualRad > POOR_FIT_RAD
  const isHopeless = (isFlagged && residualRad > (isOfThree ? NO_FIT_OF_THREE_RAD : NO_FIT_RAD)) || isDiffuse
  const flags: Flag[] = isHopeless ? ['poor-fit', 'no-plane-wave'] : isFlagged ? ['poor-fit'] : []
  return {
    misfit: 1 + (inflation - 1) * Math.max(isFlagged ? studentFactor(freedom) : 1, freedom / MOST_CAUSES),
    flags,
    unit: Math.max(inflation, 1 + meanWeight * MODEL_ERROR_RAD ** 2),
  }
}
