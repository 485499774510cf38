import { toDegrees } from '../core/angles'
import type { Flag } from '../core/flags'
import { median } from '../core/statistics'
import { separationRad, toDirection } from '../core/vector'
import type { Status, TrackRow } from './row'

export interface TrackSummary {
  rows: number
  statuses: Record<Status, number>
  flags: Partial<Record<Flag, number>>
  /** These are of the rows with a sure bearing. */
  peakElevationDeg?: number
  peakAzimuthDeg?: number
  medianCn0DbHz?: number
  medianFromOrbitDeg?: number
}

/** Sums up a track as its rows go by. */
export function createSummarizer() {
  const summary: TrackSummary = { rows: 0, statuses: { ok: 0, ambiguous: 0, 'no-signal': 0, excluded: 0 }, flags: {} }
  const [strengths, misses]: number[][] = [[], []]
  return {
    add({ status, flags, azimuthDeg, elevationDeg, cn0DbHz, predicted }: TrackRow): void {
      summary.rows++
      summary.statuses[status]++
      for (const flag of flags) summary.flags[flag] = (summary.flags[flag] ?? 0) + 1
      if (status !== 'ok') return
      if (cn0DbHz !== undefined) strengths.push(cn0DbHz)
      if (azimuthDeg === undefined || elevationDeg === undefined) return
      if (elevationDeg > (summary.peakElevationDeg ?? -91))
        Object.assign(summary, { peakElevationDeg: elevationDeg, peakAzimuthDeg: azimuthDeg })
      if (predicted)
        misses.push(toDegrees(separationRad(toDirection({ azimuthDeg, elevationDeg }), toDirection(predicted))))
    },
    result: (): TrackSummary => ({
      ...summary,
      medianCn0DbHz: strengths.length > 0 ? median(strengths) : undefined,
      medianFromOrbitDeg: misses.length > 0 ? median(misses) : undefined,
    }),
  }
}
