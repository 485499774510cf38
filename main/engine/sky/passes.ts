import { type Angles, toAngles } from '../core/vector'
import type { Look } from './orbit'

export interface Pass {
  /** When it climbs above the elevation asked for, and sinks below it. */
  riseS: number
  setS: number
  peakS: number
  rise: Angles
  peak: Angles
  set: Angles
}

/** Short beside the time between a satellite's highest and lowest points, so no peak falls between two steps. */
const STEP_S = 30
/** A satellite moves about 0.01° in this time at most, a tenth of what passes are stated to. */
const RESOLUTION_S = 0.01
/** Elevations this far either side show whether it climbs. Any step well under a second would serve. */
const SLOPE_STEP_S = 0.05

/** The passes above an elevation within `durationS`. One under way at either end is cut there. */
export function findPasses(view: (timeS: number) => Look, durationS: number, leastElevationDeg: number): Pass[] {
  const anglesAt = (timeS: number): Angles => toAngles(view(timeS).direction)
  const height = (timeS: number): number => anglesAt(timeS).elevationDeg - leastElevationDeg
  const bisect = (inside: number, outside: number, isInside: (timeS: number) => boolean): number => {
    let [a, b] = [inside, outside]
    while (Math.abs(a - b) > RESOLUTION_S) {
      if (isInside((a + b) / 2)) a = (a + b) / 2
      else b = (a + b) / 2
    }
    return a
  }
  const edge = (peakS: number, stepS: number, limitS: number): number => {
    for (let timeS = peakS; timeS !== limitS; ) {
      const nextS = stepS > 0 ? Math.min(limitS, timeS + stepS) : Math.max(limitS, timeS + stepS)
      if (height(nextS) < 0) return bisect(timeS, nextS, (t) => height(t) >= 0)
      timeS = nextS
    }
    return limitS
  }

  const passes: Pass[] = []
  const isClimbing = (timeS: number): boolean => height(timeS + SLOPE_STEP_S) > height(timeS - SLOPE_STEP_S)
  for (let fromS = 0; fromS < durationS; fromS += STEP_S) {
    const toS = Math.min(durationS, fromS + STEP_S)
    const [rising, stillRising] = [isClimbing(fromS), isClimbing(toS)]
    const peakS =
      rising && !stillRising
        ? bisect(fromS, toS, isClimbing)
        : fromS === 0 && !rising
          ? 0
          : toS === durationS && stillRising
            ? toS
            : -1
    if (peakS < 0 || height(peakS) < 0 || peakS <= (passes.at(-1)?.setS ?? -1)) continue
    const [riseS, setS] = [edge(peakS, -STEP_S, 0), edge(peakS, STEP_S, durationS)]
    passes.push({ riseS, peakS, setS, rise: anglesAt(riseS), peak: anglesAt(peakS), set: anglesAt(setS) })
  }
  return passes
}
