import { centreOf, type Windows } from '../core/windows'

/** This many are enough to show a track's shape. */
export const SKETCH_WINDOWS = 120

const spread = (indices: number[], most: number): number[] =>
  indices.filter((_, i) => i % Math.ceil(indices.length / most) === 0 || i === indices.length - 1)

export const centredIn =
  (windows: Windows, [fromS, toS]: [number, number]) =>
  (index: number): boolean =>
    centreOf(windows, index) >= fromS && centreOf(windows, index) <= toS

/**
 * A sample of a track's windows, in order: up to `most` of those heard in the whole capture, as many of those in view,
 * the cursor's, and a silent one wherever the track should break.
 */
export function sketchWindows(
  isHeard: boolean[],
  isInView: (index: number) => boolean,
  cursor: number,
  most = SKETCH_WINDOWS,
): number[] {
  const heard = [...isHeard.keys()].filter((index) => isHeard[index])
  const wanted = new Set([...spread(heard, most), ...spread(heard.filter(isInView), most), cursor])
  let hasBreak = true
  return [...isHeard.keys()].filter((index) => {
    const isChosen = wanted.has(index) || !(isHeard[index] || hasBreak)
    if (isChosen) hasBreak = !isHeard[index]
    return isChosen
  })
}

/** A dragged delay moves every row of a track of up to so many windows: 20 minutes, at one a second. */
export const MOST_DRAGGED_WINDOWS = 1200
