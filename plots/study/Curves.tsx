import { extent } from 'd3-array'
import type { Study, StudyRow } from '../../main/formats/laboratory'
import { type Axis, type Range, rangeAround } from '../axis'
import { Chart, type Size } from '../Chart'
import { seriesColour, usePalette } from '../palette'
import { Series } from '../Series'
import { ANGLES, seriesOf, type variableOf } from './layout'

interface Props extends Size {
  study: Study
  rows: StudyRow[]
  variable: NonNullable<ReturnType<typeof variableOf>>
}

function logRange(values: (number | undefined)[]): Range {
  const [low = 0.1, high = 10] = extent(values.filter((value): value is number => !!value))
  const margin = Math.max(1.25, Math.sqrt((5 * low) / high))
  return [low / margin, high * margin]
}

/** Errors against one condition, with the bound, and beneath them the runs that gave no sure bearing. */
export function Curves({ width, height, study, rows, variable }: Props) {
  const palette = usePalette()
  const { key, values, name, unit } = variable
  const label = `${name} (${unit})`
  const x: Axis =
    key === 'windowS' ? { label, kind: 'log', domain: logRange(values) } : { label, domain: rangeAround(values, 1) }
  const series = seriesOf(study, rows)
  const pointsOf = (own: StudyRow[], value: (row: StudyRow) => number | undefined) =>
    own.map((row) => ({ x: row[key], y: value(row) })).sort((a, b) => a.x - b.x)
  const chart = (
    size: Size,
    y: Axis,
    showX: boolean,
    value: (row: StudyRow) => number | undefined,
    bound?: typeof value,
  ) => (
    <Chart {...size} x={x} y={y} showX={showX}>
      {(toX, toY) => (
        <>
          {bound &&
            series
              .filter((one) => one.rows[0].estimator === study.estimators[0])
              .map((one) => (
                <Series
                  key={one.name}
                  name="bound"
                  colour={palette.muted}
                  points={pointsOf(one.rows, bound)}
                  x={toX}
                  y={toY}
                  dashed
                />
              ))}
          {series.map((one, i) => (
            <Series
              key={one.name}
              name={one.name}
              colour={seriesColour(palette, i)}
              points={pointsOf(one.rows, value)}
              x={toX}
              y={toY}
            />
          ))}
        </>
      )}
    </Chart>
  )
  const lower = { width: width / 2, height: Math.min(150, 0.32 * height) }
  const upper = { width: width / 2, height: height - lower.height }
  return (
    <>
      {ANGLES.map(([angle, title], i) => {
        const y: Axis = {
          label: `${title} RMS error (°)`,
          kind: 'log',
          domain: logRange(rows.flatMap((row) => [row[angle].rmseDeg, row[angle].boundDeg])),
        }
        return (
          <g key={angle} class={angle} transform={`translate(${i * upper.width},0)`}>
            {chart(
              upper,
              y,
              false,
              (row) => row[angle].rmseDeg || undefined,
              (row) => row[angle].boundDeg,
            )}
          </g>
        )
      })}
      {(['noSignal', 'ambiguous'] as const).map((count, i) => (
        <g key={count} class={count} transform={`translate(${i * lower.width},${upper.height})`}>
          {chart(
            lower,
            { label: i ? 'Ambiguous (%)' : 'No signal (%)', domain: [-8, 108] },
            true,
            (row) => (100 * row[count]) / row.runs,
          )}
        </g>
      ))}
    </>
  )
}
