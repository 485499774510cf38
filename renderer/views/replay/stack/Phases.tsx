import { signal } from '@preact/signals'
import type { Axis, Range } from '../../../../plots/axis'
import { Chart, type Size } from '../../../../plots/Chart'
import { seriesColour } from '../../../../plots/palette'
import { Series } from '../../../../plots/Series'
import { rowsWithin } from '../../../../plots/traces'
import { Legend } from '../../../components/Legend'
import { call } from '../../../service/client'
import { query } from '../../../service/query'
import { THEMED } from '../../../state/theme'
import { finishedTrack } from '../../../state/tracks'

/** With room above the phases for their legend. */
const RANGE_DEG: Range = [-200, 280]

export const showsPhases = signal(false)

const phases = query(
  () => (showsPhases.value ? finishedTrack.value?.request : undefined),
  (params, options) => call('baselinePhases', params, options),
).result

export function Phases({ time, ...size }: Size & { time: Axis }) {
  const { names = [], rows = [] } = phases.value ?? {}
  const shown = rowsWithin(rows, time.domain)
  // From the far end of the palette, away from the estimators' colours.
  const entries = names.map((name, i) => ({ name, colour: seriesColour(THEMED, i + 2) }))
  return (
    <>
      <svg {...size} role="img" aria-label="Phase (°)">
        <Chart {...size} x={time} y={{ domain: RANGE_DEG, label: 'Phase (°)' }} showX={false}>
          {(x, y) =>
            entries.map(({ name, colour }, i) => (
              <Series
                key={i}
                name={name}
                colour={colour}
                x={x}
                y={y}
                period={360}
                points={shown.map((row) => ({ x: row.timeS, y: row.phasesDeg?.[i] }))}
              />
            ))
          }
        </Chart>
      </svg>
      <Legend entries={entries.slice(0, 6)} />
    </>
  )
}
