import type { Coupling } from '../../../main/engine/array/station'
import type { Result } from '../../../main/service/api'
import { fixed, withSd } from '../../../plots/format'
import { Remarks, Section, Warnings } from '../../components/parts'
import { Table } from '../../components/Table'
import { ErrorFigure, SolvedActions } from './outcome-parts'

type Solved = Result<'calibrateFromLog'>

/** Wider than this, the line is broken: nothing was measured there. */
const GAP_DEG = 20

function Errors({ heldOut, when, rmsDeg }: { heldOut: Solved['heldOut']; when: 'before' | 'after'; rmsDeg: number }) {
  const points = heldOut.map((one) => ({ x: one.azimuthDeg, y: one[`${when}Deg`] }))
  const starts = [...points.keys()].filter((k) => k === 0 || points[k].x - points[k - 1].x > GAP_DEG)
  return (
    <ErrorFigure
      label={`Error ${when}`}
      caption={`Azimuth error ${when}`}
      rmsDeg={rmsDeg}
      x={{ domain: [0, 360], label: 'Logged azimuth (°)' }}
      yLabel="Error (°)"
      // Both plots share a scale, so that they can be compared at a glance.
      scaledToDeg={heldOut.flatMap(({ beforeDeg, afterDeg }) => [beforeDeg, afterDeg])}
      lines={starts.map((start, k) => ({ name: 'Error', colourIndex: 0, points: points.slice(start, starts[k + 1]) }))}
    />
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
          <SolvedActions solved={solved} />
        </div>
        <Errors heldOut={heldOut} when="before" rmsDeg={record.log.errorBeforeDeg} />
        <Errors heldOut={heldOut} when="after" rmsDeg={record.log.errorAfterDeg} />
      </div>
    </Section>
  )
}
