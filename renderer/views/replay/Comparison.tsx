import { greatest, group, median } from 'd3-array'
import type { Angles } from '../../../main/engine/core/vector'
import type { TrackRow } from '../../../main/engine/track/row'
import { fixed } from '../../../plots/format'
import { apartDeg, hasDirection } from '../../../plots/sky'
import { rowAt } from '../../../plots/traces'
import { Icon } from '../../components/Icon'
import { Swatch } from '../../components/Legend'
import { Button } from '../../components/parts'
import { Table } from '../../components/Table'
import { catalog, estimatorOf } from '../../state/catalog'
import { shownTracks } from '../../state/tracks'
import { edit, overlays } from '../../state/workspace'

const usable = (row: TrackRow | undefined): Angles | undefined =>
  row?.status === 'ok' && hasDirection(row) ? row : undefined

function medianApart(rows: TrackRow[], other: (row: TrackRow) => Angles | undefined): string {
  const value = median(rows, (row) => {
    const [a, b] = [usable(row), other(row)]
    return a && b && apartDeg(a, b)
  })
  return value === undefined ? '–' : `${fixed(value, value < 0.1 ? 3 : 2)}°`
}

/** How many rows are bearings and, if most are not, the commonest reason. */
function Bearings({ rows }: { rows: TrackRow[] }) {
  const count = rows.filter((row) => row.status === 'ok').length
  const doubts = rows.flatMap((row) => row.flags.filter((flag) => catalog.flags[flag].doubts))
  const doubt = doubts.length > count ? greatest(group(doubts, String).values(), (same) => same.length)?.[0] : undefined
  const text = `${count} of ${rows.length}`
  if (!doubt) return <>{text}</>
  return (
    <span class="badge" title={`${doubt}: ${catalog.flags[doubt].meaning}`}>
      {count > 0 ? text : doubt}
    </span>
  )
}

/** The overlaid estimators against the chosen one and the orbit, by their first source. */
export function Comparison() {
  const [main, ...others] = shownTracks.value
  if (!main?.traces[0] || others.length === 0) return null
  const rows = [main, ...others].map((one) => {
    const id = one.request.settings.estimator
    const [trace] = one.traces
    const name = (
      <span class="entry" title={estimatorOf(id)?.advice}>
        {trace && <Swatch colour={trace.colour} />}
        {estimatorOf(id)?.name ?? id}
        {one !== main && (
          <Button
            kind="quiet"
            label={`Stop comparing ${id}`}
            onClick={() => edit({ overlays: overlays.value.filter((other) => other !== id) })}
          >
            <Icon name="remove" />
          </Button>
        )}
      </span>
    )
    if (!trace) return [name, one.error]
    return [
      name,
      <Bearings key="bearings" rows={trace.rows} />,
      one === main ? '–' : medianApart(trace.rows, ({ timeS }) => usable(rowAt(main.traces[0].rows, timeS))),
      medianApart(trace.rows, (row) => row.predicted),
      one.workMs === undefined ? '–' : `${fixed(one.workMs, 0)}\u00a0ms`,
    ]
  })
  const headings = ['Estimator', 'Bearings', `Median from ${main.request.settings.estimator}`, 'From orbit', 'Run time']
  return (
    <div class="comparison">
      <Table label="Estimators compared" headings={headings} rows={rows} />
    </div>
  )
}
