import { batch, signal } from '@preact/signals'
import type { Range } from '../../../../plots/axis'
import { CHART_LEFT, CHART_RIGHT } from '../../../../plots/Chart'
import { decimalsFor } from '../../../../plots/format'
import { showBand, shownBand, zoomBandBy } from '../../../state/picture'
import { trackBox } from '../../../state/survey'
import { clamp, moveCursor, panBy, roundTime, select, showSpan, span, zoomBy } from '../../../state/timeline'
import { hasStation } from '../../../state/workspace'

const DRAG_PIXELS = 4
/** A drag along one axis strays less than this along the other. */
const STRAY_PIXELS = 12

/** The band or box being dragged out, before it is let go. */
export const draggedBox = signal<{ band: Range; spanS?: Range } | undefined>(undefined)

function timeAxisOf(event: MouseEvent) {
  const box = (event.currentTarget as HTMLElement).getBoundingClientRect()
  const [fromS, toS] = span.value
  const width = box.width - CHART_LEFT - CHART_RIGHT
  return { width, fromS, toS, timeAt: (x: number) => fromS + ((x - box.left - CHART_LEFT) / width) * (toS - fromS) }
}

/** Nothing unless the event is on the spectrogram. */
function frequencyAxisOf(event: MouseEvent) {
  const picture = (event.target as Element).closest('.spectrogram')?.querySelector('.picture')?.getBoundingClientRect()
  if (!picture || !shownBand.value) return undefined
  const [lowHz, highHz] = shownBand.value
  const pixelHz = (highHz - lowHz) / picture.height
  const shareAt = (y: number): number => clamp((picture.bottom - y) / picture.height, 0, 1)
  return {
    isOnAxis: event.clientX < picture.left,
    shareAt,
    hzAt: (y: number) => Number((lowHz + shareAt(y) * (highHz - lowHz)).toFixed(decimalsFor(pixelHz))),
    panBy: (pixels: number) => showBand(lowHz + pixels * pixelHz, highHz - lowHz),
  }
}

/** The wheel zooms, and pans with Shift: in time, or in frequency over that axis or with Ctrl or Alt. */
export function onWheel(event: WheelEvent): void {
  event.preventDefault()
  const { width, timeAt } = timeAxisOf(event)
  const frequency = frequencyAxisOf(event)
  const unit = event.deltaMode ? 30 : 1
  const [pixels, factor] = [unit * (event.deltaX || event.deltaY), Math.exp((unit * event.deltaY) / 400)]
  const pans = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)
  if (frequency && (frequency.isOnAxis || event.ctrlKey || event.altKey)) {
    if (pans) frequency.panBy(-pixels / 4)
    else zoomBandBy(factor, frequency.shareAt(event.clientY))
  } else if (pans) panBy(pixels / width)
  else zoomBy(factor, clamp(timeAt(event.clientX), ...span.value))
}

const ascending = (a: number, b: number): Range => [Math.min(a, b), Math.max(a, b)]

/**
 * A click moves the cursor. A drag selects, or pans with Shift or on the frequency axis. Up the spectrogram it tracks
 * a band, and across it at a slant a box.
 */
export function onPointerDown(down: PointerEvent): void {
  if (down.button === 2) return
  const stack = down.currentTarget as HTMLElement
  const { width, fromS, toS, timeAt } = timeAxisOf(down)
  const frequency = frequencyAxisOf(down)
  const heldTimeAt = (x: number): number => clamp(roundTime(timeAt(x)), fromS, toS)
  let [hasMoved, wasSelecting] = [false, false]
  const onMove = (event: PointerEvent): void => {
    const [dx, dy] = [event.clientX - down.clientX, event.clientY - down.clientY]
    hasMoved ||= Math.hypot(dx, dy) >= DRAG_PIXELS
    if (!hasMoved) return
    batch(() => {
      if (frequency?.isOnAxis) frequency.panBy(dy)
      else if (down.shiftKey || down.button === 1) {
        showSpan(fromS - (dx / width) * (toS - fromS), toS - fromS)
        if (Math.abs(dy) >= STRAY_PIXELS) frequency?.panBy(dy)
      } else if (frequency && hasStation.value && Math.abs(dy) >= Math.min(STRAY_PIXELS, Math.abs(dx))) {
        if (wasSelecting) select(undefined)
        draggedBox.value = {
          band: ascending(frequency.hzAt(down.clientY), frequency.hzAt(event.clientY)),
          ...(Math.abs(dx) >= STRAY_PIXELS && {
            spanS: ascending(heldTimeAt(down.clientX), heldTimeAt(event.clientX)),
          }),
        }
      } else {
        wasSelecting = true
        draggedBox.value = undefined
        select([timeAt(down.clientX), timeAt(event.clientX)])
      }
    })
  }
  const onEnd = (): void => {
    stack.removeEventListener('pointermove', onMove)
    if (!hasMoved && !frequency?.isOnAxis) moveCursor(clamp(timeAt(down.clientX), fromS, toS))
    const box = draggedBox.value
    draggedBox.value = undefined
    if (box && box.band[0] < box.band[1]) trackBox(box)
  }
  stack.setPointerCapture(down.pointerId)
  stack.addEventListener('pointermove', onMove)
  stack.addEventListener('lostpointercapture', onEnd, { once: true })
}
