/** A stretch of a capture's time whose samples were lost. It is empty if its length is unknown. */
export interface TimeGap {
  fromS: number
  toS: number
}

/** The same in frames, which count on through every gap. */
export interface FrameGap {
  from: number
  to: number
}

/** In order, each widened by `marginS` on both sides. Those that then meet become one. */
export function gapsInSeconds(gaps: FrameGap[], sampleRateHz: number, marginS = 0): TimeGap[] {
  const merged: TimeGap[] = []
  for (const { from, to } of gaps) {
    const [fromS, toS] = [from / sampleRateHz - marginS, to / sampleRateHz + marginS]
    const last = merged[merged.length - 1]
    if (last && fromS <= last.toS) last.toS = Math.max(last.toS, toS)
    else merged.push({ fromS, toS })
  }
  return merged
}

/** The index of the first item that passes a test which, once passed, all later items pass. Their count if none does. */
export function firstWhere<Item>(items: Item[], passes: (item: Item) => boolean): number {
  let [low, high] = [0, items.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (passes(items[middle])) high = middle
    else low = middle + 1
  }
  return low
}

/** The gaps that reach into a stretch of time. */
export const gapsWithin = (gaps: TimeGap[], fromS: number, toS: number): TimeGap[] =>
  gaps.slice(
    firstWhere(gaps, (gap) => gap.toS > fromS),
    firstWhere(gaps, (gap) => gap.fromS >= toS),
  )

export const lostSecondsIn = (gaps: TimeGap[]): number => gaps.reduce((total, gap) => total + gap.toS - gap.fromS, 0)
