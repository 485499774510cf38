import { toDegrees, toRadians, wrap } from '../core/angles'
import type { Tilt } from '../estimate/polarisation/rays'

/** How the wave's ellipse turns, clockwise seen from above. The transmitter's own spin is part of it. */
export interface Faraday {
  /** Counted on from the first window, so it is short of the whole by some half turns. */
  rotationDeg: number
  /** From 1. A new run starts wherever half turns may have been miscounted. */
  run: number
  rateDegPerS: number
  rateSdDegPerS: number
}

/** On a daytime pass the rays' beat changes by up to 0.05 Hz each second, which is this. */
const ACCELERATION_RAD_PER_S2 = toRadians(9)
/** A half turn is miscounted when the prediction is out by a quarter turn, which is three of these. */
const MOST_SD_RAD = toRadians(30)
/** The rate is known at both ends of a gap, so only its bend counts: about this share of its fastest change. */
const BEND_SHARE = 1 / 12

/** Counts half turns from window to window by the measured rate. Call the result in time order. */
export function createFaradayCount(): (tilt: Tilt, centreS: number) => Faraday {
  let last: { timeS: number; angleRad: number; rate: number; variance: number } | undefined
  let run = 0
  return (tilt, centreS) => {
    const timeS = centreS + tilt.lagS
    const own = {
      timeS,
      angleRad: wrap(tilt.angleRad, Math.PI),
      rate: tilt.rateRadPerS,
      variance: tilt.rateSdRadPerS ** 2,
    }
    let isCounted = false
    if (last) {
      const apartS = timeS - last.timeS
      // A brief burst measures the rate poorly, and leans on the earlier one.
      const carried = last.variance + (ACCELERATION_RAD_PER_S2 * apartS) ** 2
      const gain = carried / (carried + own.variance)
      own.rate = last.rate + gain * (own.rate - last.rate)
      own.variance *= gain
      const expectedRad = last.angleRad + ((last.rate + own.rate) / 2) * apartS
      const missRad = wrap(tilt.angleRad - expectedRad, Math.PI)
      const sdRad = Math.hypot(
        (Math.sqrt(last.variance + own.variance) / 2) * apartS,
        BEND_SHARE * ACCELERATION_RAD_PER_S2 * apartS ** 2,
      )
      isCounted = sdRad < MOST_SD_RAD && Math.abs(missRad) < 2 * MOST_SD_RAD
      own.angleRad = expectedRad + missRad
    }
    if (!isCounted) run++
    last = own
    return {
      rotationDeg: toDegrees(own.angleRad - own.rate * tilt.lagS),
      run,
      rateDegPerS: toDegrees(tilt.rateRadPerS),
      rateSdDegPerS: toDegrees(tilt.rateSdRadPerS),
    }
  }
}
