// Moves the view. The span and the band keep their own limits, since keys and replay move them too.
import { batch } from '@preact/signals'
import { pointer, select } from 'd3-selection'
import { type D3ZoomEvent, type ZoomTransform, zoom, zoomIdentity } from 'd3-zoom'
import { clamp } from '../../../../main/engine/core/angles'
import { showBand, zoomBandBy } from '../../../state/picture'
import { showSpan, span, zoomBy } from '../../../state/timeline'
import { CLICK_PIXELS, STRAY_PIXELS, type StackScales, scalesAt } from './scales'

type ZoomEvent = D3ZoomEvent<HTMLElement, unknown>

const PIXELS_PER_LINE = 30
/** Of the wheel's travel. */
const PIXELS_PER_DOUBLING = 277
/** The band is far fewer pixels high than the span is wide. */
const BAND_PIXELS_PER_WHEEL_PIXEL = 1 / 4

const wheelPixels = ({ deltaMode }: WheelEvent, delta: number): number => (deltaMode ? PIXELS_PER_LINE : 1) * delta
const isSideways = (event: WheelEvent): boolean => event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)
const turnsFrequency = (event: WheelEvent, { frequency, isOnFrequencyAxis }: StackScales): boolean =>
  !!frequency && (isOnFrequencyAxis || event.ctrlKey || event.altKey)

function panTime({ time }: StackScales, by: ZoomTransform): void {
  const [fromS, toS] = time.domain()
  showSpan(by.rescaleX(time).domain()[0], toS - fromS)
}

function panFrequency({ frequency }: StackScales, by: ZoomTransform): void {
  if (!frequency) return
  const [lowHz, highHz] = frequency.domain()
  showBand(by.rescaleY(frequency).domain()[0], highHz - lowHz)
}

/** d3-zoom takes every wheel for a zoom, so this one is ours. */
function panByWheel(event: WheelEvent, stack: HTMLElement): void {
  const scales = scalesAt(event, stack)
  const pixels = -wheelPixels(event, event.deltaX || event.deltaY)
  if (turnsFrequency(event, scales))
    panFrequency(scales, zoomIdentity.translate(0, BAND_PIXELS_PER_WHEEL_PIXEL * pixels))
  else panTime(scales, zoomIdentity.translate(pixels, 0))
}

function zoomByWheel(event: WheelEvent, stack: HTMLElement, factor: number): void {
  const scales = scalesAt(event, stack)
  const [x, y] = pointer(event, stack)
  if (scales.frequency && turnsFrequency(event, scales))
    zoomBandBy(factor, scales.frequency.copy().domain([0, 1]).clamp(true).invert(y))
  else zoomBy(factor, clamp(scales.time.invert(x), ...span.value))
}

function panByDrag(scales: StackScales, by: ZoomTransform): void {
  batch(() => {
    if (!scales.isOnFrequencyAxis) panTime(scales, by)
    if (scales.isOnFrequencyAxis || Math.abs(by.y) >= STRAY_PIXELS) panFrequency(scales, by)
  })
}

/**
 * The wheel zooms, and pans with Shift: in time, or in frequency over that axis or with Ctrl or Alt. A drag pans with
 * Shift or the middle button, or on the frequency axis.
 */
export function attachZoom(stack: HTMLElement): void {
  const claims = (event: MouseEvent | TouchEvent): boolean => {
    if (event instanceof WheelEvent) return !isSideways(event)
    const button = 'button' in event ? event.button : 0
    return button === 1 || (button === 0 && (event.shiftKey || scalesAt(event, stack).isOnFrequencyAxis))
  }
  let gesture: { scales: StackScales; from: ZoomTransform; k: number; hasMoved: boolean } | undefined
  // A drag can begin before the wheel has come to rest.
  let underWay = 0
  const behaviour = zoom<HTMLElement, unknown>()
    .filter(claims)
    .clickDistance(CLICK_PIXELS)
    .wheelDelta((event) => -wheelPixels(event, event.deltaY) / PIXELS_PER_DOUBLING)
    .on('start', ({ sourceEvent, transform }: ZoomEvent) => {
      if (!sourceEvent) return
      underWay++
      gesture = { scales: scalesAt(sourceEvent, stack), from: transform, k: transform.k, hasMoved: false }
    })
    .on('zoom', ({ sourceEvent, transform }: ZoomEvent) => {
      if (!sourceEvent || !gesture) return
      if (sourceEvent instanceof WheelEvent) zoomByWheel(sourceEvent, stack, gesture.k / transform.k)
      else {
        const [dx, dy] = [transform.x - gesture.from.x, transform.y - gesture.from.y]
        gesture.hasMoved ||= Math.hypot(dx, dy) > CLICK_PIXELS
        if (gesture.hasMoved) panByDrag(gesture.scales, zoomIdentity.translate(dx, dy))
      }
      gesture.k = transform.k
    })
    // Or turning the wheel against a limit would grow the transform without end.
    .on('end', ({ sourceEvent }: ZoomEvent) => {
      if (sourceEvent && --underWay === 0) behaviour.transform(select(stack), zoomIdentity)
    })
  select(stack)
    .call(behaviour)
    // Two clicks only move the cursor twice.
    .on('dblclick.zoom', null)
    .on(
      'wheel.pan',
      (event: WheelEvent) => {
        event.preventDefault()
        if (isSideways(event)) panByWheel(event, stack)
      },
      { passive: false },
    )
}
