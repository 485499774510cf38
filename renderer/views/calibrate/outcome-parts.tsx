// What the results of both ways to calibrate share.
import type { Station } from '../../../main/engine/array/station'
import { type Axis, rangeAround } from '../../../plots/axis'
import { Chart } from '../../../plots/Chart'
import { fixed } from '../../../plots/format'
import { seriesColour } from '../../../plots/palette'
import { Series } from '../../../plots/Series'
import type { Point } from '../../../plots/series-paths'
import { Figure } from '../../components/Figure'
import { Button } from '../../components/parts'
import { saveStation } from '../../state/documents'
import { THEMED } from '../../state/theme'
import { edit, station } from '../../state/workspace'

export function SolvedActions({ solved }: { solved: Station }) {
  const isInUse = station.value === solved
  return (
    <div class="row">
      <Button kind="primary" disabled={isInUse} onClick={() => edit({ station: solved })}>
        {isInUse ? 'In use' : 'Use this calibration'}
      </Button>
      <Button onClick={() => saveStation(solved)}>Save as a new station…</Button>
    </div>
  )
}

interface Props {
  label: string
  caption: string
  rmsDeg: number
  x: Axis
  yLabel: string
  /** The errors that must fit, either side of zero. */
  scaledToDeg: number[]
  lines: { name: string; colourIndex: number; points: Point[] }[]
}

export function ErrorFigure({ label, caption, rmsDeg, x, yLabel, scaledToDeg, lines }: Props) {
  const reachDeg = Math.max(...rangeAround(scaledToDeg, 0.1).map(Math.abs))
  return (
    <figure class="column">
      <figcaption>
        {caption}: <b>{fixed(rmsDeg, 2)}°</b> RMS
      </figcaption>
      <Figure label={label}>
        {(size) => (
          <Chart {...size} x={x} y={{ domain: [-reachDeg, reachDeg], label: yLabel }}>
            {(toX, toY) =>
              lines.map(({ colourIndex, ...line }, i) => (
                <Series key={i} {...line} colour={seriesColour(THEMED, colourIndex)} x={toX} y={toY} period={360} />
              ))
            }
          </Chart>
        )}
      </Figure>
    </figure>
  )
}
