import type { Coupling } from '../../../main/engine/array/station'
import type { Result } from '../../../main/service/api'
import { rangeAround } from '../../../plots/axis'
import { Chart } from '../../../plots/Chart'
import { fixed, withSd } from '../../../plots/format'
import { seriesColour } from '../../../plots/palette'
import { Series } from '../../../plots/Series'
import { Figure } from '../../components/Figure'
import { Button, Remarks, Section, Warnings } from '../../components/parts'
import { Table } from '../../components/Table'
import { saveStation } from '../../state/documents'
import { THEMED } from '../../state/theme'
import { edit, station } from '../../state/workspace'

type Solved = Result<'calibrateFromLog'>

/** Wider than this, the line is broken: nothing was measured there. */
const GAP_DEG = 20

function Errors({ heldOut, when, rmsDeg }: { heldOut: Solved['heldOut']; when: 'before' | 'after'; rmsDeg: number }) {
  const points = heldOut.map((one) => ({ x: one.azimuthDeg, y: one[`${when}Deg`] }))
  // Both plots share a scale, so that they can be compared at a glance.
  const errorsDeg = heldOut.flatMap(({ beforeDeg, afterDeg }) => [beforeDeg, afterDeg])
  const reach = Math.max(...rangeAround(errorsDeg, 0.1).map(Math.abs))
  const starts = [...points.keys()].filter((k) => k === 0 || points[k].x - points[k - 1].x > GAP_DEG)
  return (
    <figure class="column">
      <figcaption>
        Azimuth error {when}: <b>{fixed(rmsDeg, 2)}°</b> RMS
      </figcaption>
      <Figure label={`Error ${when}`}>
        {(size) => (
          <Chart
            {...size}
            x={{ domain: [0, 360], label: 'Logged azimuth (°)' }}
            y={{ domain: [-reach, reach], label: 'Error (°)' }}
          >
            {(x, y) =>
              starts.map((start, k) => (
                <Series
                  key={start}
                  name="Error"
                  colour={seriesColour(THEMED, 0)}
                  x={x}
                  y={y}
                  period={360}
                  points={points.slice(start, starts[k + 1])}
                />
              ))
            }
          </Chart>
        )}
      </Figure>
    </figure>
  )
}

/** A feed's own gain, and the most that it hears of another antenna against that. */
function levelsOf({ real, imaginary }: Coupling, i: number): string[] {
  const sizes = real[i].map((part, j) => Math.hypot(part, imaginary[i][j]))
  const leak = Math.max(...sizes.filter((_, j) => j !== i)) / sizes[i]
  return [sizes[i], leak].map((ratio) => (ratio > 0 ? `${fixed(20 * Math.log10(ratio), 1)} dB` : '–'))
}

export function LogOutcome({ outcome: { station: solved, heldOut, notes } }: { outcome: Solved }) {
  const { calibration: record, coupling, elements } = solved
  const isInUse = station.value === solved
  const rows = record.feeds
    .slice(0, elements.length)
    .map(({ name, cableDelayNs, cableDelaySdNs }, i) => [
      name,
      cableDelaySdNs === undefined ? 'the reference' : withSd(cableDelayNs, cableDelaySdNs, ' ns'),
      ...(coupling ? levelsOf(coupling, i) : []),
    ])
  return (
    <Section title={`Result, from ${record.windows} windows`}>
      <Warnings warnings={record.warnings} />
      <Remarks remarks={notes} />
      <div class="outcome">
        <div class="column">
          <Table label="Solved feeds" headings={['Element', 'Cable delay', 'Gain', 'Coupling']} rows={rows} />
          <p class="hint">
            Each error is measured with its direction left out of the fit. The widest gap in the log is{' '}
            {fixed(record.log.widestGapDeg, 0)}°. Coupling is that of the strongest neighbour.
          </p>
          <div class="row">
            <Button kind="primary" disabled={isInUse} onClick={() => edit({ station: solved })}>
              {isInUse ? 'In use' : 'Use this calibration'}
            </Button>
            <Button onClick={() => saveStation(solved)}>Save as a new station…</Button>
          </div>
        </div>
        <Errors heldOut={heldOut} when="before" rmsDeg={record.log.errorBeforeDeg} />
        <Errors heldOut={heldOut} when="after" rmsDeg={record.log.errorAfterDeg} />
      </div>
    </Section>
  )
}
