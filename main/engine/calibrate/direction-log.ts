import { wrap } from '../core/angles'
import { median } from '../core/statistics'
import { type Angles, addScaled, norm, normalize, subtract, toAngles, toDirection, type Vec3 } from '../core/vector'
import type { Look } from '../sky/orbit'

/** Where the transmitter was at a time into the capture: its direction, or its position east, north and up. */
export type Fix = { timeS: number } & (Angles | { positionM: Vec3 })

/** A logger may skip an entry or two. A longer silence is a hole, in which anything may have happened. */
const MOST_STEPS_SKIPPED = 3
/** A walker keeps a steady course for about this long. */
const SHORTEST_HOLE_S = 5
/** Entries this close mark the two ends of a halt, however long it lasted. */
const HALT_DEG = 0.5
/** Across more than this, the way round is in doubt. */
const WIDEST_STEP_DEG = 120

const anglesOf = (fix: Fix): Angles => ('positionM' in fix ? toAngles(normalize(fix.positionM)) : fix)

/** Interpolates fixes, given in time order. There is no answer beyond their ends or within a hole. */
export function followLog(fixes: Fix[]): (timeS: number) => Look | undefined {
  const stepsS = fixes.slice(1).map(({ timeS }, k) => timeS - fixes[k].timeS)
  const longestS = Math.max(SHORTEST_HOLE_S, MOST_STEPS_SKIPPED * median(stepsS))
  return (timeS) => {
    let [low, high] = [0, fixes.length - 1]
    if (!(timeS >= fixes[low].timeS && timeS <= fixes[high].timeS)) return undefined
    while (high - low > 1) {
      const middle = (low + high) >> 1
      if (fixes[middle].timeS <= timeS) low = middle
      else high = middle
    }
    const [from, to] = [fixes[low], fixes[high]]
    const [start, end] = [anglesOf(from), anglesOf(to)]
    const [turnDeg, riseDeg] = [wrap(end.azimuthDeg - start.azimuthDeg, 360), end.elevationDeg - start.elevationDeg]
    const movedDeg = Math.hypot(turnDeg, riseDeg)
    if (!(movedDeg <= (stepsS[low] > longestS ? HALT_DEG : WIDEST_STEP_DEG))) return undefined
    const share = (timeS - from.timeS) / stepsS[low]
    if ('positionM' in from && 'positionM' in to) {
      const positionM = addScaled(from.positionM, subtract(to.positionM, from.positionM), share)
      return { direction: normalize(positionM), rangeM: norm(positionM) }
    }
    const angles = {
      azimuthDeg: start.azimuthDeg + share * turnDeg,
      elevationDeg: start.elevationDeg + share * riseDeg,
    }
    return { direction: toDirection(angles), rangeM: Number.POSITIVE_INFINITY }
  }
}

/** The widest stretch of the compass that holds none of these. */
export function widestGapDeg(azimuthsDeg: number[]): number {
  const sorted = [...azimuthsDeg].sort((a, b) => a - b)
  return Math.max(...sorted.map((azimuthDeg, k) => (sorted[k + 1] ?? sorted[0] + 360) - azimuthDeg))
}
