import { computed } from '@preact/signals'
import { centreOf } from '../../../../main/engine/core/windows'
import type { RowClutter, TrackRow } from '../../../../main/engine/track/row'
import { rowAt, rowsWithin } from '../../../../plots/traces'
import { cursorIndex, span } from '../../../state/timeline'
import { mainTraces, track, windows } from '../../../state/tracks'
import { summarize } from './summary'

const rows = computed(
  () => track.result.value?.rows.filter((row): row is TrackRow & { clutter: RowClutter } => !!row.clutter) ?? [],
)

export const clutterSummary = computed(() =>
  summarize(
    rows.value.map(({ clutter }) => clutter),
    mainTraces.value[0]?.rows.length ?? 0,
  ),
)

export const cursorClutter = computed(
  () => windows.value && rowAt(rows.value, centreOf(windows.value, cursorIndex.value))?.clutter,
)

/** Neighbouring windows, and where they lie across a plot of the span in view. */
export interface Stretch {
  left: number
  right: number
  windows: RowClutter[]
}

/**
 * The stretches in view whose windows pass `test`. One ends at a gap, or once it is `longest` pixels long. None is
 * under a pixel, so that a brief event shows in a long capture, and the marks are no more than the pixels.
 */
export function stretchesOf(test: (clutter: RowClutter) => unknown, width: number, longest = width): Stretch[] {
  if (!windows.value) return []
  const { hopS, windowS } = windows.value
  const [fromS, toS] = span.value
  const pixelAt = (timeS: number): number => Math.min(width, Math.max(0, (width * (timeS - fromS)) / (toS - fromS)))
  // Overlapping windows each take their own hop.
  const halfS = Math.min(hopS, windowS) / 2
  const stretches: Stretch[] = []
  for (const { timeS, clutter } of rowsWithin(rows.value, span.value)) {
    if (!test(clutter) || timeS + halfS <= fromS || timeS - halfS >= toS) continue
    const [left, right] = [pixelAt(timeS - halfS), pixelAt(timeS + halfS)]
    const last = stretches.at(-1)
    if (last && left < last.right + 0.5 && left < last.left + longest) {
      last.right = Math.max(last.right, right)
      last.windows.push(clutter)
    } else stretches.push({ left, right: Math.max(right, left + 1), windows: [clutter] })
  }
  return stretches
}
