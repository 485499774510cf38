import type { Station } from '../array/station'
import { toRadians } from '../core/angles'
import { parallelSum } from '../core/vector'
import { type Bearing, phaseInformation } from '../estimate/bearing'

/** Widens a bearing's error by that of the calibration, which is the same in every window and never averages away. */
export function calibrationError({ calibration, elements, receiver }: Station): (bearing: Bearing) => Bearing {
  const variances = elements.map(
    ({ channel }) => toRadians(calibration?.feeds.find((feed) => feed.channel === channel)?.phaseSdDeg ?? 0) ** 2,
  )
  const solved = variances.filter((variance) => variance > 0)
  if (solved.length === 0) return (bearing) => bearing
  // Each recorded deviation includes the reference's own, which is common to them all.
  const common = Math.min(...solved) / 2
  const weights = variances.map((variance) => 1 / Math.max(common, variance - common))
  return (bearing) => {
    const { geometry } = bearing
    if (bearing.azimuthOnly) return bearing
    const systematic = phaseInformation(
      geometry,
      receiver.carrierHz,
      weights.map((weight, i) => weight * Number(geometry.active[i])),
    )
    return { ...bearing, information: parallelSum(bearing.information, systematic) }
  }
}
