import type { Station } from '../array/station'
import { TURN, toRadians } from '../core/angles'
import { parallelSum } from '../core/vector'
import { type Bearing, phaseInformation } from '../estimate/bearing'

/**
 * Widens a bearing's error by that of the calibration, which is the same in every window and never averages away.
 * Away from the calibration's frequency, the error of each delay adds to it.
 */
export function calibrationError({ calibration, elements, receiver }: Station): (bearing: Bearing) => Bearing {
  const feeds = elements.map(({ channel }) => calibration?.feeds.find((feed) => feed.channel === channel))
  if (!calibration || !feeds.some((feed) => feed?.phaseSdDeg || feed?.cableDelaySdNs)) return (bearing) => bearing
  return (bearing) => {
    const { geometry } = bearing
    if (bearing.azimuthOnly) return bearing
    const awayHz = Math.abs(receiver.localOscillatorHz + bearing.audioHz) - calibration.frequencyHz
    const variances = feeds.map(
      (feed) => toRadians(feed?.phaseSdDeg ?? 0) ** 2 + (TURN * awayHz * (feed?.cableDelaySdNs ?? 0) * 1e-9) ** 2,
    )
    const solved = variances.filter((variance) => variance > 0)
    if (solved.length === 0) return bearing
    // Each recorded deviation includes the reference's own, which is common to them all.
    const common = Math.min(...solved) / 2
    const systematic = phaseInformation(
      geometry,
      receiver.carrierHz,
      variances.map((variance, i) => Number(geometry.active[i]) / Math.max(common, variance - common)),
    )
    return { ...bearing, information: parallelSum(bearing.information, systematic) }
  }
}
