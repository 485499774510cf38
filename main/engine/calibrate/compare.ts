import { feedNames } from '../array/calibration-record'
import { feedPhaseRad } from '../array/manifold'
import { feedsOf, type Station } from '../array/station'
import { toDegrees, wrap } from '../core/angles'
import { DiagnosticError } from '../core/diagnostics'

/** How one feed changed against the first that two calibrations share. */
export interface Drift {
  name: string
  /** All its terms, as the cable delay nearest zero that has the same effect at the carrier. */
  delayNs: number
  phaseDeg: number
  /** Absent unless both calibrations state one. */
  delaySdNs?: number
}

export function compareCalibrations(before: Station, after: Station): Drift[] {
  const { carrierHz, localOscillatorHz } = after.receiver
  const termsOf = (station: Station) =>
    new Map(
      feedNames(station).map((name, i) => [
        name,
        {
          phaseDeg: toDegrees(feedPhaseRad(feedsOf(station)[i], localOscillatorHz, carrierHz - localOscillatorHz)),
          sdDeg: station.calibration?.feeds.find((feed) => feed.name === name)?.phaseSdDeg,
        },
      ]),
    )
  const old = termsOf(before)
  const changes = [...termsOf(after)].flatMap(([name, now]) => {
    const then = old.get(name)
    return then
      ? [
          {
            name,
            changeDeg: now.phaseDeg - then.phaseDeg,
            sdDeg: now.sdDeg && then.sdDeg && Math.hypot(now.sdDeg, then.sdDeg),
          },
        ]
      : []
  })
  if (changes.length < 2) throw new DiagnosticError({ code: 'no-common-elements' })
  const nsPerDeg = 1e9 / (360 * carrierHz)
  return changes.map(({ name, changeDeg, sdDeg }) => {
    const phaseDeg = wrap(changeDeg - changes[0].changeDeg, 360)
    return { name, phaseDeg, delayNs: -phaseDeg * nsPerDeg, delaySdNs: sdDeg && sdDeg * nsPerDeg }
  })
}
