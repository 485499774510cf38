import { batch } from '@preact/signals'
import { least } from 'd3-array'
import { type D3DragEvent, drag } from 'd3-drag'
import { select } from 'd3-selection'
import { wrap } from '../../../main/engine/core/angles'
import { draggedLimits, isPinned } from '../../../plots/sector'
import { hasDirection, project, skyRadius, unproject } from '../../../plots/sky'
import { draftLimits, isDrawingSector, shownLimits } from '../../state/sector'
import { moveCursor } from '../../state/timeline'
import { mainTraces } from '../../state/tracks'
import { editSettings } from '../../state/workspace'

/** Hears of the pointer's place, in pixels from the zenith. */
type Follower = (x: number, y: number) => void

const followTrack =
  (radius: number): Follower =>
  (x, y) => {
    const rows = mainTraces.value.flatMap((trace) => trace.rows).filter(hasDirection)
    const nearest = least(rows, (row) => {
      const [rowX, rowY] = project(row, radius)
      return Math.hypot(rowX - x, rowY - y)
    })
    if (nearest) moveCursor(nearest.timeS)
  }

/** The azimuths are added up along the way, so that a sector can run through north or over half the sky. */
function drawSector(radius: number, fromX: number, fromY: number): Follower {
  const from = unproject(fromX, fromY, radius)
  // A pinned elevation was typed on purpose, and no drag could give it back.
  const keepsElevation = isPinned(shownLimits.value.elevationsDeg)
  let sweptDeg = 0
  return (x, y) => {
    const to = unproject(x, y, radius)
    sweptDeg += wrap(to.azimuthDeg - from.azimuthDeg - sweptDeg, 360)
    draftLimits.value = draggedLimits(from.azimuthDeg, sweptDeg, [
      from.elevationDeg,
      (keepsElevation ? from : to).elevationDeg,
    ])
  }
}

function keepDraft(): void {
  const limits = draftLimits.value
  batch(() => {
    draftLimits.value = undefined
    if (!limits?.azimuthsDeg && !limits?.elevationsDeg) return
    isDrawingSector.value = false
    editSettings(limits)
  })
}

type Drag = D3DragEvent<HTMLElement, unknown, unknown>

/** A click or a drag moves the cursor along the track. With Shift, or when asked for, a drag draws the sector. */
function followDrag(this: HTMLElement, start: Drag): void {
  const { width } = this.getBoundingClientRect()
  const placeOf = ({ x, y }: Drag) => [x - width / 2, y - width / 2] as const
  const radius = skyRadius(width)
  const isDrawing = start.sourceEvent.shiftKey || isDrawingSector.value
  const follow = isDrawing ? drawSector(radius, ...placeOf(start)) : followTrack(radius)
  follow(...placeOf(start))
  start.on('drag', (event: Drag) => follow(...placeOf(event)))
}

/** A ref for the square that holds the sky. */
export function attachSkyGestures(sky: HTMLElement | null): void {
  if (sky) select(sky).call(drag<HTMLElement, unknown>().container(sky).on('start', followDrag).on('end', keepDraft))
}
