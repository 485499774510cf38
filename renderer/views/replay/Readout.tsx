import { computed } from '@preact/signals'
import { greatest } from 'd3-array'
import { formatLocale } from 'd3-format'
import type { ComponentChildren } from 'preact'
import type { TrackRow } from '../../../main/engine/track/row'
import { decimalsFor, fixed, withSd } from '../../../plots/format'
import { Button } from '../../components/parts'
import { catalog } from '../../state/catalog'
import { moveCursor } from '../../state/timeline'
import { track } from '../../state/tracks'
import { ClutterReadout } from './clutter/ClutterReadout'
import { cursorRows } from './cursor'

const BADGES = { ok: 'ok', ambiguous: '', 'no-signal': 'plain', excluded: 'plain' }
const RAYS = { clockwise: 'Clockwise', anticlockwise: 'Anticlockwise' }

const THIN_SPACED = formatLocale({ decimal: '.', thousands: '\u2009', grouping: [3], currency: ['', ''] })

/** To a tenth of a hertz, or to three figures where that is finer. */
function frequencyText(frequencyHz: number, stepHz = 0.1): string {
  const digits = decimalsFor(Math.min(stepHz, Math.abs(frequencyHz) / 100 || stepHz))
  return `${THIN_SPACED.format(`,.${digits}f`)(frequencyHz)} Hz`
}

interface Props {
  row?: TrackRow
  /** Tells sources apart when there are several. */
  tag?: { source: number; colour: string }
  /** Keeps its line even where it is unknown, so that the sky above holds still. */
  hasTraceVelocity?: boolean
  /** Follows the status. */
  children?: ComponentChildren
}

/** A row's numbers, status and cautions. */
export function RowReadout({ row, tag, children, hasTraceVelocity = row?.traceVelocityMps !== undefined }: Props) {
  const amount = (value?: number, sd?: number, unit = '°'): string =>
    value === undefined ? '–' : withSd(value, sd, unit)
  const facts = [
    row?.cone && row.azimuthDeg === undefined
      ? ['Cone angle', amount(row.cone.angleDeg, row.cone.angleSdDeg)]
      : ['Azimuth', amount(row?.azimuthDeg, row?.azimuthSdDeg)],
    ['Elevation', amount(row?.elevationDeg, row?.elevationSdDeg)],
    ...(hasTraceVelocity
      ? [['Trace velocity', amount(row?.traceVelocityMps, row?.traceVelocitySdMps, '\u00a0m/s')]]
      : []),
  ]
  const signal = [
    // By night the two rays are only a tenth of a hertz apart.
    row?.frequencyHz !== undefined && frequencyText(row.frequencyHz, row.mode && 0.01),
    row?.cn0DbHz !== undefined && `${fixed(row.cn0DbHz, 1)} dB-Hz`,
  ]
  return (
    <div class="readout" style={tag && { borderLeftColor: tag.colour }}>
      <dl class={row?.status}>
        {facts.map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <p class="row">
        {tag && <span class="source">{row?.mode ? RAYS[row.mode] : `Source ${tag.source}`}</span>}
        {tag && !row && <span class="badge plain">not yet heard</span>}
        {row && <span class={`badge ${BADGES[row.status]}`}>{row.status.replace('-', ' ')}</span>}
        <span class="hint">{signal.filter(Boolean).join(' · ')}</span>
        {children}
        {row?.flags.map((flag) => (
          <span key={flag} class="badge" title={catalog.flags[flag].meaning}>
            {flag}
          </span>
        ))}
      </p>
    </div>
  )
}

const strongestRow = computed(() =>
  greatest(track.result.value?.rows.filter(({ status }) => status === 'ok') ?? [], (row) => row.cn0DbHz),
)

/** A capture often starts in silence, which reads as if it held no bearing at all. */
function GoToStrongest() {
  const row = strongestRow.value
  if (!row) return null
  return (
    <Button kind="quiet" keepsFocusAway onClick={() => moveCursor(row.timeS)}>
      Go to the strongest bearing
    </Button>
  )
}

export function Readout() {
  const rows = cursorRows.value
  const isSeveral = rows.length > 1
  const faraday = rows[0]?.row?.faraday
  const { hasTraceVelocity, isLine } = track.result.value ?? {}
  return (
    <>
      <section class={isSeveral ? 'several' : undefined} aria-label="At the cursor">
        {rows.length === 0 && <RowReadout />}
        {rows.map(({ row, ...tag }) => (
          <RowReadout
            key={tag.source}
            row={row}
            tag={isSeveral ? tag : undefined}
            hasTraceVelocity={hasTraceVelocity && !isLine}
          >
            {!isSeveral && row?.status === 'no-signal' && <GoToStrongest />}
          </RowReadout>
        ))}
        {track.result.value?.request.settings.modes && (
          <p class="hint" style={{ margin: '4px 0 0' }}>
            Faraday rate {faraday ? withSd(faraday.rateDegPerS, faraday.rateSdDegPerS, '°/s') : '–'}
          </p>
        )}
      </section>
      <ClutterReadout />
    </>
  )
}
