import { median } from '../../core/statistics'
import type { Candidate } from './peaks'

/** The line ahead rests on so many tones, of which three may be wrong. */
const REMEMBERED = 11
/** The two rays by day, and a keyed frame's error, both lie within this of the line. */
const REACH_BINS = 5
/** Through a silence, the reach grows by this each frame, up to twice its size. */
const GROWTH_BINS = 0.25

interface Point {
  frame: number
  missHz: number
}

/** Where a line through the points is at a frame. Its slope is the median of theirs (Theil and Sen). */
function ahead(points: Point[], frame: number): number {
  const slopes = points.flatMap((a, k) => points.slice(0, k).map((b) => (a.missHz - b.missHz) / (a.frame - b.frame)))
  const slope = slopes.length > 0 ? median(slopes) : 0
  return median(points.map((point) => point.missHz + slope * (frame - point.frame)))
}

/**
 * Follows clear tones outward from the thickest run of `seeds`, frame by frame, however far they stray from a curve.
 * One wrong tone does not turn it, as it would turn the end of a spline.
 */
export function traceOutward(
  candidates: Candidate[][],
  curveHz: number[],
  seeds: (Candidate | undefined)[],
  frameS: number,
): (Candidate | undefined)[] {
  const points = seeds.flatMap((seed, frame) => (seed ? [{ frame, missHz: seed.offsetHz - curveHz[frame] }] : []))
  if (points.length < REMEMBERED) return seeds
  const lengths = points.slice(REMEMBERED - 1).map(({ frame }, k) => frame - points[k].frame)
  const thickest = [...lengths.keys()].filter((k) => lengths[k] === Math.min(...lengths))
  const from = thickest[thickest.length >> 1]
  const run = points.slice(from, from + REMEMBERED)
  const traced = seeds.map((seed, frame) => (run.some((point) => point.frame === frame) ? seed : undefined))
  for (const step of [1, -1]) {
    let recent = step > 0 ? run : [...run].reverse()
    for (let frame = recent[REMEMBERED - 1].frame + step; candidates[frame]; frame += step) {
      const silent = Math.abs(frame - recent[REMEMBERED - 1].frame) - 1
      const reachHz = Math.min(2 * REACH_BINS, REACH_BINS + GROWTH_BINS * silent) / frameS
      const expectedHz = curveHz[frame] + ahead(recent, frame)
      const found = candidates[frame].find(
        ({ isClear, offsetHz }) => isClear && Math.abs(offsetHz - expectedHz) < reachHz,
      )
      traced[frame] = found
      if (found) recent = [...recent.slice(1), { frame, missHz: found.offsetHz - curveHz[frame] }]
    }
  }
  return traced
}
