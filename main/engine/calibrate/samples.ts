import { withFeeds } from '../array/calibration-record'
import { offsetRemover } from '../array/offsets'
import type { Station } from '../array/station'
import type { Warning } from '../core/diagnostics'
import { phaseAt, powers } from '../core/phasors'
import { sum } from '../core/statistics'
import { centreOf, type Windows } from '../core/windows'
import { isDoubtful } from '../estimate/bearing'
import type { Measurement } from '../estimate/estimator'
import { liveElements } from '../estimate/plane-wave'
import type { Sample } from './model'

/** Nearer than this, a second tone is the reference's own keying or sweep. */
const LEAST_RIVAL_GAP_HZ = 15
const LEAST_RIVAL_SHARE = 0.01

/** The strongest tone is taken for the reference. Warns if most of these windows, measured for several, hold another. */
export function rivalToneWarnings(measurements: Measurement[], captureName: string): Warning[] {
  const pairs = measurements.flatMap(({ lines: [first, ...others] }) => {
    const rival = others.find(
      ({ audioHz, phasors }) =>
        Math.abs(audioHz - first.audioHz) > LEAST_RIVAL_GAP_HZ &&
        sum(powers(phasors)) > LEAST_RIVAL_SHARE * sum(powers(first.phasors)),
    )
    return rival ? [{ takenHz: first.audioHz, rivalHz: rival.audioHz }] : []
  })
  if (pairs.length <= measurements.length / 2) return []
  return [{ code: 'rival-tone', capture: captureName, ...pairs[0] }]
}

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
    const [{ phasors, audioHz, lagS = 0 }] = byFeed(measurement).lines
    const power = powers(phasors)
    const live = liveElements([...power])
    const weights = power.map((value, i) => (live[i] && i < feeds ? 2 * Math.max(value - 1, value / 4) : 0))
    if (weights.filter((weight) => weight > 0).length < 2) return []
    return [
      {
        capture,
        timeS: centreOf(windows, index) + lagS,
        audioHz,
        weights,
        phasesRad: power.map((_, i) => phaseAt(phasors, i)),
      },
    ]
  })
}
