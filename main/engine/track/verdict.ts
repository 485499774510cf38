import type { SignalChoice } from '../array/station'
import { clamp, toDegrees } from '../core/angles'
import type { Note, Warning } from '../core/diagnostics'
import { FLAGS, type Flag } from '../core/flags'
import { type Angles, separationRad, toDirection } from '../core/vector'
import type { Caution } from './cautions'
import { createClutterTally } from './clutter'
import type { TrackRow } from './row'

/** Above this elevation, an ageing orbit and a tilted layer together move a satellite by less than the limit. */
const CLEAR_ELEVATION_DEG = 25
const FARTHEST_FROM_ORBIT_DEG = 8

/**
 * What only the whole track shows. Counts rows as they go by, and then says what should worry the user.
 * `mostLiftDeg` is how far the ionosphere may have raised the satellite.
 */
export function createVerdict(
  signal: SignalChoice,
  caution?: Caution,
  mostLiftDeg?: (timeS: number, elevationDeg: number) => number,
) {
  const count = {
    ok: 0,
    ambiguous: 0,
    'no-signal': 0,
    excluded: 0,
    cautioned: 0,
    poorFit: 0,
    crowded: 0,
    compared: 0,
    astray: 0,
  }
  const tally = createClutterTally()
  const doubts = new Map<Flag, number>()

  function add({
    timeS,
    status,
    flags,
    azimuthDeg,
    elevationDeg,
    azimuthSdDeg = 0,
    elevationSdDeg = 0,
    predicted,
    source,
    clutter,
  }: TrackRow): void {
    if (source === 1) tally.add(clutter)
    count[status]++
    if (caution && flags.includes(caution.code)) count.cautioned++
    for (const flag of flags) if (FLAGS[flag].doubts) doubts.set(flag, (doubts.get(flag) ?? 0) + 1)
    if (status !== 'ok') return
    if (flags.includes('poor-fit')) count.poorFit++
    if (flags.includes('other-source')) count.crowded++
    if (azimuthDeg === undefined || elevationDeg === undefined) return
    if (!predicted || predicted.elevationDeg < CLEAR_ELEVATION_DEG) return
    const limitDeg = FARTHEST_FROM_ORBIT_DEG + 2 * Math.hypot(azimuthSdDeg, elevationSdDeg)
    const measured = toDirection({ azimuthDeg, elevationDeg })
    const isFar = (from: Angles): boolean => toDegrees(separationRad(measured, toDirection(from))) > limitDeg
    count.compared++
    if (!isFar(predicted)) return
    // A layer only ever lifts a ray, and leaves its azimuth alone.
    const highestDeg = predicted.elevationDeg + (mostLiftDeg?.(timeS, predicted.elevationDeg) ?? 0)
    if (isFar({ ...predicted, elevationDeg: clamp(elevationDeg, predicted.elevationDeg, highestDeg) })) count.astray++
  }

  /** `isExplained`: another warning may already say why there are no bearings. */
  function warnings(isExplained: boolean): Warning[] {
    if (count.astray > count.compared / 2) return [{ code: 'far-from-orbit', limitDeg: FARTHEST_FROM_ORBIT_DEG }]
    if (count.poorFit > count.ok / 2) return [{ code: 'mostly-poor-fit' }]
    if (count.ok > 0 || isExplained || count.ambiguous + count['no-signal'] === 0) return []
    const [commonest] = [...doubts].sort((a, b) => b[1] - a[1])
    return [
      count.ambiguous > 0 && commonest
        ? { code: 'no-sure-bearing', commonest: commonest[0] }
        : { code: 'no-signal', kind: signal },
    ]
  }

  const notes = (isExplained: boolean): Note[] => [
    // Where a warning has named the band that is there instead of a tone, that band is no noise.
    ...tally.notes().filter(({ code }) => code !== 'local-noise' || count.ok > count['no-signal'] || !isExplained),
    ...(count.crowded > count.ok / 4 ? [{ code: 'more-sources' } as const] : []),
    ...(caution && count.cautioned > 0 ? [caution] : []),
  ]

  return { add, warnings, notes }
}
