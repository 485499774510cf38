import type { SurveyRow } from '../../../../main/engine/track/survey/row'
import type { Scale } from '../../../../plots/axis'
import { placeBoxes } from '../../../../plots/signal-boxes'
import { shownBand } from '../../../state/picture'
import { hoveredSignal, signals, trackedSignal, trackSignal } from '../../../state/survey'
import { span } from '../../../state/timeline'
import { hovering, isListOpen } from './list-state'

/** Drawn inside the spectrogram's chart. `y` takes audio frequencies. */
export function SignalBoxes({ x, y }: { x: Scale; y: Scale }) {
  if (!signals.value || !shownBand.value || !isListOpen.value) return null
  const boxes = placeBoxes(signals.value, x, y, { width: x(span.value[1]), height: y(shownBand.value[0]) })
  const shared = (row: SurveyRow) => ({
    'data-signal': row.signal,
    'data-hovered': hoveredSignal.value === row.signal,
    'data-tracked': trackedSignal.value === row,
    onClick: (event: MouseEvent) => event.shiftKey || trackSignal(row),
    ...hovering(row),
  })
  return (
    <>
      {boxes.map(({ row, box }) => (
        <g key={row.signal} class="signal-box" {...shared(row)}>
          <rect class="border" {...box} />
          <rect class="grip" {...box} />
        </g>
      ))}
      {boxes.map(({ row, label }) => (
        <g key={`label ${row.signal}`} class="signal-label" {...shared(row)}>
          <rect {...label} rx={2} />
          <text x={label.x + label.width / 2} y={label.y + label.height / 2} dy="0.35em">
            {row.signal}
          </text>
        </g>
      ))}
    </>
  )
}
