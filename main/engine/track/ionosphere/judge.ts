// Whether a fit deserves belief, and what to warn of.
import { toDegrees } from '../../core/angles'
import { chiSquareLimit } from '../../core/kernels/shared'
import type { LayerFit } from './fit'
import type { Priors, Unknown } from './priors'
import type { ContentPoint, ContentRefusal, ContentWarning } from './result'

/** Chance reaches this about once in 700 passes. */
const SIGNIFICANT_SD = 3
/** Beyond this a prior is wrong, and the fit cannot be trusted to have found the right valley. */
const IMPLAUSIBLE_SD = 5
/**
 * What a fit may leave after noise has averaged away: a beacon's quick wander, or else a share of the Doppler excess
 * that is twice the rays' split at 14 MHz; and in a direction cosine, all of a night's lift twice over.
 */
const [MOST_MISFIT_HZ, MOST_MISFIT_SHARE, MOST_MISFIT_COSINE] = [1, 0.06, 0.03]
/** Residuals with this many times the variance of noise are not noise. */
const CLEAR_EXCESS = 3
/** A clock that is kept by a network, with new elements, stays within this. */
const USUAL_CLOCK_S = 2

const STATION_TERMS: Unknown[] = ['shiftEast', 'shiftNorth', 'rotationRad', 'stretch']
const stationStrain = ({ values }: LayerFit, priors: Priors): number =>
  Math.max(...STATION_TERMS.map((name) => Math.abs(values[name]) / priors[name].sd))

export const contradictsStation = (fit: LayerFit, priors: Priors): boolean =>
  stationStrain(fit, priors) > SIGNIFICANT_SD

export function objectionTo(fit: LayerFit, priors: Priors, points: ContentPoint[]): ContentRefusal | undefined {
  const [along, across, doppler] = fit.weighings
  const mostExcessHz = Math.max(...points.map((point) => Math.abs(point.fittedDopplerExcessHz)))
  const isOffDoppler =
    doppler.excess > CLEAR_EXCESS && doppler.slowRms > Math.max(MOST_MISFIT_HZ, MOST_MISFIT_SHARE * mostExcessHz)
  const isOffDirection = [along, across].some((one) => one.excess > CLEAR_EXCESS && one.slowRms > MOST_MISFIT_COSINE)
  if (isOffDoppler || isOffDirection) {
    const directionDeg = toDegrees(Math.hypot(along.slowRms, across.slowRms))
    return { code: 'misfit', dopplerHz: doppler.slowRms, directionDeg }
  }
  const { clockS } = fit.values
  if (Math.abs(clockS) > IMPLAUSIBLE_SD * priors.clockS.sd) return { code: 'clock-far', clockS }
  if (stationStrain(fit, priors) > IMPLAUSIBLE_SD) return { code: 'station-far' }
  return fit.isSettled ? undefined : { code: 'unsettled' }
}

/** `runningSd` is an error in azimuth that neighbouring rows share, and so is no sign of a tilt. */
export function warningsOf({ values, sds, weighings: [, across] }: LayerFit, runningSd: number): ContentWarning[] {
  const warnings: ContentWarning[] = []
  const { gradientEast, gradientNorth, clockS } = values
  const tilt = (gradientEast / sds.gradientEast) ** 2 + (gradientNorth / sds.gradientNorth) ** 2
  if (tilt > chiSquareLimit(2, SIGNIFICANT_SD)) {
    warnings.push({
      code: 'tilted',
      percentPer1000Km: 100 * Math.hypot(gradientEast, gradientNorth),
      towardDeg: (toDegrees(Math.atan2(gradientEast, gradientNorth)) + 360) % 360,
    })
  }
  const limit = chiSquareLimit(across.blocks, SIGNIFICANT_SD) / across.blocks
  if (across.excess > limit && across.slowRms ** 2 > limit * runningSd ** 2)
    warnings.push({ code: 'sideways', rmsDeg: toDegrees(across.slowRms) })
  if (Math.abs(clockS) > Math.max(USUAL_CLOCK_S, SIGNIFICANT_SD * sds.clockS))
    warnings.push({ code: 'clock-off', clockS })
  return warnings
}
