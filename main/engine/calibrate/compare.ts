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

export interface DriftSeries {
  name: string
  /** `index` is that of the calibration. */
  points: { index: number; delayNs: number }[]
}

/**
 * Each feed's delay through calibrations, oldest first, from its value in the first. Steps are summed, so a slow drift
 * may pass a whole period. All are against one feed that every calibration has; without one there is no history.
 */
export function driftHistory(stations: Station[]): { reference?: string; series: DriftSeries[] } {
  const names = stations.map(feedNames)
  const reference = names[0]?.find((name) => names.every((list) => list.includes(name)))
  if (reference === undefined) return { series: [] }
  const series = [...new Set(names.flat())]
    .filter((name) => name !== reference)
    .map((name) => {
      const points: DriftSeries['points'] = []
      for (const [index, station] of stations.entries()) {
        if (!names[index].includes(name)) continue
        const last = points.at(-1)
        if (!last) {
          points.push({ index, delayNs: 0 })
          continue
        }
        const drifts = compareCalibrations(stations[last.index], station)
        const phaseOf = (feed: string): number => drifts.find((drift) => drift.name === feed)?.phaseDeg ?? 0
        const turns = wrap(phaseOf(name) - phaseOf(reference), 360) / 360
        points.push({ index, delayNs: last.delayNs - (1e9 * turns) / station.receiver.carrierHz })
      }
      return { name, points }
    })
  return { reference, series }
}
