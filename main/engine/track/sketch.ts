/** This many are enough to show a track's shape. */
export const SKETCH_WINDOWS = 120

const spread = (indices: number[]): number[] =>
  indices.filter((_, i) => i % Math.ceil(indices.length / SKETCH_WINDOWS) === 0 || i === indices.length - 1)

/**
 * The few windows to show while a delay is dragged, in order: some of those heard in the whole capture, more of those
 * in view, the cursor's, and a silent one wherever the track should break.
 */
export function sketchWindows(isHeard: boolean[], isInView: (index: number) => boolean, cursor: number): number[] {
  const heard = [...isHeard.keys()].filter((index) => isHeard[index])
  const wanted = new Set([...spread(heard), ...spread(heard.filter(isInView)), cursor])
  let hasBreak = true
  return [...isHeard.keys()].filter((index) => {
    const isChosen = wanted.has(index) || !(isHeard[index] || hasBreak)
    if (isChosen) hasBreak = !isHeard[index]
    return isChosen
  })
}
