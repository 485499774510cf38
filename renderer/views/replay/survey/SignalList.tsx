import { useEffect, useRef } from 'preact/hooks'
import type { SurveyRow } from '../../../../main/engine/track/survey/row'
import { hertzText, SIGNAL_HEADINGS, signalCells, signalColour, spanText } from '../../../../plots/signal-text'
import { Button, ProgressBar } from '../../../components/parts'
import { TableHead } from '../../../components/Table'
import { catalog } from '../../../state/catalog'
import { colouring } from '../../../state/picture'
import {
  awaitsRequest,
  exportSignals,
  hoveredSignal,
  isSurveyStale,
  isTrackingBox,
  signals,
  startSurvey,
  survey,
  trackedSignal,
  trackSignal,
  trackWholeCapture,
} from '../../../state/survey'
import { durationS } from '../../../state/timeline'
import { track } from '../../../state/tracks'
import { settings } from '../../../state/workspace'
import { hovering, isListOpen, toggleList } from './list-state'

const FORMATS = [
  ['csv', 'CSV', 'a table'],
  ['json', 'JSON', 'a complete record'],
  ['sigmf-meta', 'SigMF', 'SigMF annotations'],
]

function Row({ row }: { row: SurveyRow }) {
  const element = useRef<HTMLTableRowElement>(null)
  const [isHovered, isTracked] = [hoveredSignal.value === row.signal, trackedSignal.value === row]
  useEffect(() => {
    // Never from under the pointer, which would then be over another row.
    if ((isHovered || isTracked) && !element.current?.closest('table')?.matches(':hover'))
      element.current?.scrollIntoView({ block: 'nearest' })
  }, [isHovered, isTracked])
  return (
    <tr
      ref={element}
      data-hovered={isHovered}
      data-tracked={isTracked}
      onClick={() => trackSignal(row)}
      {...hovering(row)}
    >
      <th scope="row">
        <button type="button" aria-label={`Track signal ${row.signal}`} aria-pressed={isTracked}>
          <i style={{ background: signalColour(row, colouring.value) }} />
          {row.signal}
        </button>
      </th>
      {signalCells(row, durationS.value).map((cell, i) => (
        <td key={SIGNAL_HEADINGS[i]}>{cell}</td>
      ))}
      <td>
        <span class={row.status === 'ok' ? 'badge ok' : 'badge'}>{row.status}</span>
        {row.flags.map((flag) => (
          <span key={flag} class="badge" title={catalog.flags[flag].meaning}>
            {flag}
          </span>
        ))}
      </td>
    </tr>
  )
}

function Tracking() {
  const { band, spanS } = settings.value
  if (!isTrackingBox.value) return null
  const box = [
    band?.map((hz) => hertzText(hz, band[1] - band[0])).join(' to '),
    spanS && spanText(spanS, durationS.value),
  ]
  return (
    <>
      <span class="tracking" role="status">
        Tracking {trackedSignal.value ? `signal ${trackedSignal.value.signal}` : box.filter(Boolean).join(', ')}
      </span>
      <Button kind="quiet" keepsFocusAway title="Restores the band, span and sector" onClick={trackWholeCapture}>
        Whole capture
      </Button>
    </>
  )
}

function Heading() {
  const [rows, progress, error] = [signals.value, survey.progress.value, survey.error.value]
  if (progress) return <ProgressBar progress={progress} onCancel={survey.cancel} />
  if (awaitsRequest.value)
    return (
      <Button kind="quiet" onClick={startSurvey}>
        {rows ? 'List the signals again' : 'List every signal'}
      </Button>
    )
  if (error)
    return (
      <span class="hint" title={error}>
        No list of signals{error === track.error.value ? '' : `: ${error}`}
      </span>
    )
  if (!rows) return <span class="hint">Looking for signals…</span>
  if (rows.length === 0) return <span class="hint">No signal stands out of the noise</span>
  return (
    <button type="button" class="quiet toggle" aria-expanded={isListOpen.value} onClick={toggleList}>
      {rows.length} {rows.length === 1 ? 'signal' : 'signals'}
    </button>
  )
}

export function SignalList() {
  const rows = signals.value ?? []
  return (
    <section class="signals" aria-label="Survey" data-stale={isSurveyStale.value}>
      <header>
        <Heading />
        <Tracking />
        {isListOpen.value && !isTrackingBox.value && <span class="hint">Click one to track it</span>}
        <span class="spacer" />
        {rows.length > 0 &&
          FORMATS.map(([extension, name, about]) => (
            <Button
              key={extension}
              kind="quiet"
              title={`Export the list as ${about}`}
              onClick={() => exportSignals(extension, name)}
            >
              {name}…
            </Button>
          ))}
      </header>
      {isListOpen.value && (
        <div class="signal-rows">
          <table>
            <TableHead headings={['No.', ...SIGNAL_HEADINGS, 'Status']} />
            <tbody>
              {rows.map((row) => (
                <Row key={row.signal} row={row} />
              ))}
            </tbody>
          </table>
        </div>
      )}
    </section>
  )
}
