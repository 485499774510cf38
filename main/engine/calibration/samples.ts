import { offsetRemover } from '../array/offsets'
import type { Station } from '../array/station'
import { isDoubtful } from '../direction/bearing'
import { liveElements } from '../direction/plane-wave'
import type { Measurement } from '../estimators/estimator'
import { phaseAt, powers } from '../math/phasors'
import { centreOf, type Windows } from '../track/windows'
import type { Sample } from './model'
import { withFeeds } from './record'

/** The windows of a capture that hold a sound tone. Only the first `feeds` feeds take part. */
export function samplesOf(
  measurements: Measurement[],
  windows: Windows,
  station: Station,
  capture: number,
  feeds: number,
): Sample[] {
  const byFeed = offsetRemover(withFeeds(station, () => ({ cableDelayNs: 0, audioDelayUs: 0, phaseOffsetDeg: 0 })))
  return measurements.flatMap((measurement, index) => {
    if (measurement.lines.length === 0 || isDoubtful(measurement.flags)) return []
    const [{ phasors, audioHz }] = byFeed(measurement).lines
    const power = powers(phasors)
    const live = liveElements(power)
    const weights = power.map((value, i) => (live[i] && i < feeds ? 2 * Math.max(value - 1, value / 4) : 0))
    if (weights.filter((weight) => weight > 0).length < 2) return []
    return [
      {
        capture,
        timeS: centreOf(windows, index),
        audioHz,
        weights,
        phasesRad: power.map((_, i) => phaseAt(phasors, i)),
      },
    ]
  })
}
