import { brushX, type D3BrushEvent } from 'd3-brush'
import { scaleLinear } from 'd3-scale'
import { select as element } from 'd3-selection'
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks'
import type { Range } from '../../../../plots/axis'
import type { Size } from '../../../../plots/Chart'
import { select, selection, span } from '../../../state/timeline'

type Brushing = D3BrushEvent<unknown>

/**
 * Shows the selection, and lets either edge be dragged. A new one is the stack's own drag, since only its direction
 * tells it from a band or a box.
 */
export function SelectionBrush({ width, height }: Size) {
  const group = useRef<SVGGElement>(null)
  const isHeld = useRef(false)
  const brush = useMemo(
    () =>
      brushX()
        .extent([
          // Its top and bottom edges are out of sight.
          [0, -1],
          [width, height + 1],
        ])
        // Shift pans, and Space plays.
        .filter((event) => !event.button && !event.shiftKey)
        .keyModifiers(false)
        .on('start end', ({ type, sourceEvent }: Brushing) => {
          if (sourceEvent) isHeld.current = type === 'start'
        })
        .on('brush', ({ sourceEvent, selection: pixels }: Brushing) => {
          const { invert } = scaleLinear(span.value, [0, width])
          if (sourceEvent && pixels) select((pixels as Range).map(invert) as Range)
        }),
    [width, height],
  )
  useLayoutEffect(() => {
    element(group.current as SVGGElement).call(brush)
  }, [brush])
  const pixels = selection.value?.map(scaleLinear(span.value, [0, width])) as Range | undefined
  useLayoutEffect(() => {
    if (!isHeld.current) brush.move(element(group.current as SVGGElement), pixels ?? null)
  })
  return (
    <svg width={width} height={height} aria-hidden="true">
      <g ref={group} />
    </svg>
  )
}
