import { fitSpline } from '../../core/spline'
import { centreOf, type Windows } from '../../core/windows'
import type { Guidance } from '../tone/guide'
import { frequencyWeight } from './frames'
import type { PathPoint } from './path'

/** Farther than any drift moves a tone in one frame. Paths found in separate blocks may meet with such a step. */
const BREAK_BINS = 10
/** The path's own error is about a bin. Twice that finds the tone, and wider would let in more noise. */
const TOLERANCE_BINS = 2

/** Smooths each unbroken run of a path, which takes out the steps of its lattice and its detours after noise. */
export function guidesAlongPath(path: (PathPoint | undefined)[], frames: Windows): Guidance[] {
  const guides: Guidance[] = Array(path.length).fill(undefined)
  const { windowS } = frames
  for (let from = 0, to = 1; from < path.length; from = to++) {
    const run = [path[from]].filter((point) => point !== undefined)
    if (run.length === 0) continue
    for (let point = path[to]; point && !point.starts; point = path[++to]) {
      if (Math.abs(point.offsetHz - run[run.length - 1].offsetHz) * windowS > BREAK_BINS) break
      run.push(point)
    }
    const { values, slopes } = fitSpline({
      timesS: run.map((_, i) => centreOf(frames, from + i)),
      values: run.map((point) => point.offsetHz),
      weights: run.map((point) => frequencyWeight(point.power, windowS)),
    })
    run.forEach((_, i) => {
      guides[from + i] = {
        offsetHz: values[i],
        driftHzPerS: slopes[i],
        toleranceHz: TOLERANCE_BINS / windowS,
        unconditional: true,
      }
    })
  }
  return guides
}
