import type { Study, StudyRow } from '../../main/formats/laboratory'
import { CHART_LEFT, type Size } from '../Chart'
import { seriesColour, usePalette } from '../palette'
import { Curves } from './Curves'
import { Histogram } from './Histogram'
import { ANGLES, seriesOf, variableOf } from './layout'
import { type MapStatistic, SkyMap } from './SkyMap'

const HEADING_HEIGHT = 20

interface Props extends Size {
  study: Study
  rows: StudyRow[]
  statistic: MapStatistic
}

/** Curves if a condition varies; otherwise, for each estimator, a pair of histograms or of maps. */
export function StudyCharts({ width, height, study, rows, statistic }: Props) {
  const palette = usePalette()
  const variable = variableOf(study)
  if (variable) return <Curves width={width} height={height} study={study} rows={rows} variable={variable} />
  const series = seriesOf(study, rows)
  const size = { width: width / 2, height: height / series.length - HEADING_HEIGHT }
  return (
    <>
      {series.map(({ name, rows: own }, i) => {
        const total = (count: 'runs' | 'noSignal' | 'ambiguous'): number =>
          own.reduce((sum, row) => sum + row[count], 0)
        const slashes = !study.direction && total('noSignal') + total('ambiguous') > 0 ? ' (slashed cells)' : ''
        return (
          <g key={name} transform={`translate(0,${(i * height) / series.length})`}>
            <text x={CHART_LEFT} y="14" font-size="12" fill={palette.ink}>
              {`${name}: ${total('runs')} runs, ${total('noSignal')} with no signal, ${total('ambiguous')} ambiguous${slashes}`}
            </text>
            {ANGLES.map(([angle, title], k) => (
              <g key={angle} class={angle} transform={`translate(${k * size.width},${HEADING_HEIGHT})`}>
                {study.direction ? (
                  <Histogram {...size} errors={own[0][angle]} title={title} colour={seriesColour(palette, i)} />
                ) : (
                  <SkyMap {...size} rows={own} angle={angle} title={title} statistic={statistic} />
                )}
              </g>
            ))}
          </g>
        )
      })}
    </>
  )
}
