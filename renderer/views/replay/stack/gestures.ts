import { signal } from '@preact/signals'
import type { Range } from '../../../../plots/axis'
import { CHART_LEFT, CHART_RIGHT } from '../../../../plots/Chart'
import { decimalsFor } from '../../../../plots/format'
import { clamp, moveCursor, panBy, select, showSpan, span, zoomBy } from '../../../state/timeline'
import { editSettings } from '../../../state/workspace'
import { shownBand } from './band'

const DRAG_PIXELS = 4

/** The band being dragged out, before it is let go. */
export const draggedBand = signal<Range | undefined>(undefined)

function timeAxisOf(event: MouseEvent) {
  const box = (event.currentTarget as HTMLElement).getBoundingClientRect()
  const [fromS, toS] = span.value
  const width = box.width - CHART_LEFT - CHART_RIGHT
  return { width, fromS, toS, timeAt: (x: number) => fromS + ((x - box.left - CHART_LEFT) / width) * (toS - fromS) }
}

export function onWheel(event: WheelEvent): void {
  event.preventDefault()
  const { width, timeAt } = timeAxisOf(event)
  const unit = event.deltaMode ? 30 : 1
  if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY))
    panBy((unit * (event.deltaX || event.deltaY)) / width)
  else zoomBy(Math.exp((unit * event.deltaY) / 400), clamp(timeAt(event.clientX), ...span.value))
}

/** A click moves the cursor. A drag selects, or pans with Shift, or up and down the spectrogram sets the band. */
export function onPointerDown(down: PointerEvent): void {
  if (down.button === 2) return
  const stack = down.currentTarget as HTMLElement
  const { width, fromS, toS, timeAt } = timeAxisOf(down)
  const picture = (down.target as Element).closest('.spectrogram')?.querySelector('.picture')?.getBoundingClientRect()
  const band = shownBand.value
  let mode: 'pan' | 'band' | 'select' | undefined
  const onMove = (event: PointerEvent): void => {
    const [dx, dy] = [event.clientX - down.clientX, event.clientY - down.clientY]
    if (!mode && Math.hypot(dx, dy) < DRAG_PIXELS) return
    mode ??= down.shiftKey || down.button === 1 ? 'pan' : picture && Math.abs(dy) > Math.abs(dx) ? 'band' : 'select'
    if (mode === 'pan') showSpan(fromS - (dx / width) * (toS - fromS), toS - fromS)
    else if (mode === 'select') select([timeAt(down.clientX), timeAt(event.clientX)])
    else if (picture && band) {
      const hzAt = (y: number): number =>
        band[1] - clamp((y - picture.top) / picture.height, 0, 1) * (band[1] - band[0])
      const decimals = decimalsFor((band[1] - band[0]) / picture.height)
      draggedBand.value = [Math.max(down.clientY, event.clientY), Math.min(down.clientY, event.clientY)].map((y) =>
        Number(hzAt(y).toFixed(decimals)),
      ) as Range
    }
  }
  const onEnd = (): void => {
    stack.removeEventListener('pointermove', onMove)
    if (!mode) moveCursor(clamp(timeAt(down.clientX), fromS, toS))
    const dragged = draggedBand.value
    if (dragged && dragged[0] < dragged[1]) editSettings({ band: dragged })
    draggedBand.value = undefined
  }
  stack.setPointerCapture(down.pointerId)
  stack.addEventListener('pointermove', onMove)
  stack.addEventListener('lostpointercapture', onEnd, { once: true })
}
