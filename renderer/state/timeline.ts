import { batch, computed, effect, signal } from '@preact/signals'
import { clamp } from '../../main/engine/core/angles'
import { centreOf, nearestWindow } from '../../main/engine/core/windows'
import type { Range } from '../../plots/axis'
import { decimalsFor, timeText } from '../../plots/format'
import { capture, windows } from './tracks'
import { editSettings, paths, raw, settings } from './workspace'

const FEWEST_SAMPLES_SHOWN = 32

export const durationS = computed(() => capture.result.value?.durationS || 1)
export const cursorS = signal(0)
export const selection = signal<Range | undefined>(undefined)
const zoomed = signal<Range | undefined>(undefined)

/** The span of the time axis that all the plots share. */
export const span = computed((): Range => zoomed.value ?? [0, durationS.value])
export const isZoomed = computed(() => !!zoomed.value)

/** The window nearest the cursor. */
export const cursorIndex = computed(() => (windows.value ? nearestWindow(windows.value, cursorS.value) : 0))

/** A twentieth of a second, or less where the windows are short, but always enough samples to draw. */
const leastSpanS = computed(() =>
  Math.max(
    FEWEST_SAMPLES_SHOWN / (capture.result.value?.sampleRateHz ?? 1),
    Math.min(1, windows.value?.windowS ?? 1) / 20,
  ),
)

/** Rounds a time that was pointed at, to well under a pixel. */
export const roundTime = (timeS: number): number =>
  Number(timeS.toFixed(decimalsFor(Math.min(1e-3, (span.value[1] - span.value[0]) / 5000))))

/** A time in the capture, to `resolutionS` or as much finer as tells its windows apart. */
export const momentText = (timeS: number, resolutionS = 1): string =>
  timeText(timeS, Math.min(resolutionS, windows.value?.hopS ?? 1, durationS.value / 20), durationS.value)

const captureKey = computed(() => JSON.stringify([paths.value, raw.value]))
effect(() => {
  captureKey.value
  batch(() => {
    cursorS.value = 0
    selection.value = undefined
    zoomed.value = undefined
  })
})

export function showSpan(fromS: number, widthS: number): void {
  const width = clamp(widthS, Math.min(leastSpanS.value, durationS.value), durationS.value)
  const from = clamp(fromS, 0, durationS.value - width)
  zoomed.value = width < durationS.value ? [from, from + width] : undefined
}

/** A factor below 1 zooms in. The time `aboutS` stays where it is. */
export function zoomBy(factor: number, aboutS = clamp(cursorS.value, ...span.value)): void {
  const [fromS, toS] = span.value
  const by = Math.max(factor, Math.min(1, leastSpanS.value / (toS - fromS)))
  showSpan(aboutS - (aboutS - fromS) * by, (toS - fromS) * by)
}

export function panBy(fraction: number): void {
  const [fromS, toS] = span.value
  showSpan(fromS + fraction * (toS - fromS), toS - fromS)
}

/** Moves the cursor, turning the page if it would leave the view. */
export function moveCursor(timeS: number): void {
  const [fromS, toS] = span.value
  batch(() => {
    cursorS.value = clamp(timeS, 0, durationS.value)
    if (cursorS.value < fromS || cursorS.value > toS) showSpan(cursorS.value - 0.1 * (toS - fromS), toS - fromS)
  })
}

export function stepCursor(steps: number): void {
  if (windows.value) moveCursor(centreOf(windows.value, clamp(cursorIndex.value + steps, 0, windows.value.count - 1)))
}

export function select(range: Range | undefined): void {
  const [a, b] = (range ?? [0, 0]).map((timeS) => clamp(timeS, 0, durationS.value))
  selection.value = a === b ? undefined : [Math.min(a, b), Math.max(a, b)]
}

export function excludeSelection(): void {
  if (!selection.value) return
  const stretch = selection.value.map(roundTime) as Range
  editSettings({ exclusions: [...settings.value.exclusions, stretch].sort((a, b) => a[0] - b[0]) })
  select(undefined)
}
