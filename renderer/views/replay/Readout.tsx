import type { TrackRow } from '../../../main/engine/track/row'
import { fixed, withSd } from '../../../plots/format'
import { Swatch } from '../../components/Legend'
import { catalog } from '../../state/catalog'
import { cursorRows } from './cursor'

const BADGES = { ok: 'ok', ambiguous: '', 'no-signal': 'plain', excluded: 'plain' }

/** A row's numbers, status and cautions. `colour` tells sources apart when there are several. */
export function RowReadout({ row, colour }: { row?: TrackRow; colour?: string }) {
  const angle = (value?: number, sd?: number): string => (value === undefined ? '–' : withSd(value, sd, '°'))
  const facts = [
    row?.cone
      ? ['Cone angle', angle(row.cone.angleDeg, row.cone.angleSdDeg)]
      : ['Azimuth', angle(row?.azimuthDeg, row?.azimuthSdDeg)],
    ['Elevation', angle(row?.elevationDeg, row?.elevationSdDeg)],
  ]
  const signal = [
    row?.frequencyHz !== undefined &&
      `${row.frequencyHz.toLocaleString('en', { minimumFractionDigits: 1, maximumFractionDigits: 1 }).replaceAll(',', '\u2009')} Hz`,
    row?.cn0DbHz !== undefined && `${fixed(row.cn0DbHz, 1)} dB-Hz`,
  ]
  return (
    <div class="readout">
      <dl class={row?.status}>
        {facts.map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <p class="row">
        {colour && <Swatch colour={colour} />}
        {row && <span class={`badge ${BADGES[row.status]}`}>{row.status.replace('-', ' ')}</span>}
        <span class="hint">{signal.filter(Boolean).join(' · ')}</span>
        {row?.flags.map((flag) => (
          <span key={flag} class="badge" title={catalog.flags[flag].meaning}>
            {flag}
          </span>
        ))}
      </p>
    </div>
  )
}

export function Readout() {
  const rows = cursorRows.value
  return (
    <section aria-label="At the cursor">
      {rows.length === 0 && <RowReadout />}
      {rows.map(({ row, colour }) => (
        <RowReadout key={row.source} row={row} colour={rows.length > 1 ? colour : undefined} />
      ))}
    </section>
  )
}
