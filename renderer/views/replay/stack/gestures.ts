import { batch, signal } from '@preact/signals'
import { type D3DragEvent, drag } from 'd3-drag'
import { select as element, pointer } from 'd3-selection'
import { clamp } from '../../../../main/engine/core/angles'
import type { Range } from '../../../../plots/axis'
import { decimalsFor } from '../../../../plots/format'
import { trackBox } from '../../../state/survey'
import { moveCursor, roundTime, select } from '../../../state/timeline'
import { hasStation } from '../../../state/workspace'
import { CLICK_PIXELS, STRAY_PIXELS, scalesAt } from './scales'
import { attachZoom } from './zooming'

type Drag = D3DragEvent<HTMLElement, unknown, unknown>

/** The band or box being dragged out, before it is let go. */
export const draggedBox = signal<{ band: Range; spanS?: Range } | undefined>(undefined)

const ascending = (a: number, b: number): Range => [Math.min(a, b), Math.max(a, b)]

/** A drag selects. Up the spectrogram it tracks a band, and across it at a slant a box. */
function followDrag(this: HTMLElement, start: Drag): void {
  const { time, frequency } = scalesAt(start.sourceEvent, this)
  const timeAt = (x: number): number => clamp(roundTime(time.invert(x)), ...(time.domain() as Range))
  let [hasMoved, wasSelecting] = [false, false]
  start.on('drag', ({ x, y }: Drag) => {
    const [dx, dy] = [Math.abs(x - start.x), Math.abs(y - start.y)]
    hasMoved ||= Math.hypot(dx, dy) > CLICK_PIXELS
    if (!hasMoved) return
    batch(() => {
      if (frequency && hasStation.value && dy >= Math.min(STRAY_PIXELS, dx)) {
        if (wasSelecting) select(undefined)
        const decimals = decimalsFor(frequency.invert(0) - frequency.invert(1))
        const hzAt = (pixel: number): number => Number(frequency.copy().clamp(true).invert(pixel).toFixed(decimals))
        draggedBox.value = {
          band: ascending(hzAt(start.y), hzAt(y)),
          ...(dx >= STRAY_PIXELS && { spanS: ascending(timeAt(start.x), timeAt(x)) }),
        }
      } else {
        wasSelecting = true
        draggedBox.value = undefined
        select([time.invert(start.x), time.invert(x)])
      }
    })
  })
}

function trackDraggedBox(): void {
  const box = draggedBox.value
  draggedBox.value = undefined
  if (box && box.band[0] < box.band[1]) trackBox(box)
}

function moveCursorTo(this: HTMLElement, click: MouseEvent): void {
  const { time, isOnFrequencyAxis } = scalesAt(click, this)
  if (!isOnFrequencyAxis) moveCursor(time.clamp(true).invert(pointer(click, this)[0]))
}

/** A ref for the stack of plots. */
export function attachGestures(stack: HTMLElement | null): void {
  if (!stack) return
  // First, so that it keeps the presses that it claims from the drag.
  attachZoom(stack)
  const dragging = drag<HTMLElement, unknown>()
    .container(stack)
    // The selection's edges are the brush's.
    .filter((event) => !event.button && !event.target.matches('.brush .handle'))
    .clickDistance(CLICK_PIXELS)
    .on('start', followDrag)
    .on('end', trackDraggedBox)
  // Before a signal's box hears of the click, since that moves the cursor out of the signal's pauses.
  element(stack).call(dragging).on('click.cursor', moveCursorTo, { capture: true })
}
