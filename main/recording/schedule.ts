import { join } from 'node:path'
import type { Station } from '../engine/array/station'
import { UserError } from '../engine/core/errors'
import type { OrbitElements } from '../engine/sky/orbit'
import { findPasses } from '../engine/sky/passes'
import { viewFrom } from '../engine/sky/prediction'
import { formatTime } from '../formats/time'

/** One file to record. */
export interface Slot {
  path: string
  /** Now, if absent. */
  startMs?: number
  /** Until stopped, if absent. */
  durationS?: number
}

/** What is left of a slot that has a set time. One that began on demand has someone there to start it again. */
export function remainderOf({ path, startMs, durationS }: Slot, nowMs: number): Slot | undefined {
  if (startMs === undefined) return undefined
  const lateS = Math.max(0, nowMs - startMs) / 1000
  if (durationS !== undefined && lateS >= durationS) return undefined
  return { path, startMs: Math.max(startMs, nowMs), durationS: durationS && durationS - lateS }
}

/** A file name that sorts by time, and that every system accepts. */
export const stampedName = (name: string, timeMs: number): string =>
  `${formatTime(timeMs).replace(/[-:]|\.\d+/g, '')}_${name
    .replace(/[^\p{L}\p{N}-]+/gu, '_')
    .replace(/^_|_$/g, '')
    .slice(0, 60)}.wav`

/** A file in `folder` for every pass above an elevation in the coming hours. */
export function passSlots(
  folder: string,
  station: Station,
  orbit: OrbitElements,
  leastElevationDeg: number,
  hours: number,
  nowMs = Date.now(),
): Slot[] {
  const passes = findPasses(viewFrom(station, orbit, nowMs), 3600 * hours, leastElevationDeg)
  if (passes.length === 0) {
    throw new UserError(
      `${orbit.name} stays below ${leastElevationDeg}° for the next ${hours} hours. Lower the elevation, or allow longer.`,
    )
  }
  return passes.map(({ riseS, setS }) => {
    const startMs = nowMs + 1000 * riseS
    return { path: join(folder, stampedName(orbit.name, startMs)), startMs, durationS: setS - riseS }
  })
}
