import { quantile } from 'd3-array'
import { interpolateCividis, interpolatePuOr } from 'd3-scale-chromatic'
import type { StudyRow } from '../../main/formats/laboratory'
import { Chart, chartArea, type Size } from '../Chart'
import { usePalette } from '../palette'
import type { AngleName } from './layout'

export const MAP_STATISTICS = {
  sd: { name: 'SD of the error', key: 'sdDeg', isSigned: false },
  mean: { name: 'mean error', key: 'meanDeg', isSigned: true },
  single: { name: 'error of one run', key: 'singleDeg', isSigned: true },
  rmse: { name: 'RMS error', key: 'rmseDeg', isSigned: false },
} as const

export type MapStatistic = keyof typeof MAP_STATISTICS

const [AZIMUTH_STEP, ELEVATION_STEP, BAR_ROOM, BAR_STEPS] = [18, 9, 64, 32]

interface Props extends Size {
  rows: StudyRow[]
  angle: AngleName
  title: string
  statistic: MapStatistic
}

/** One statistic of one angle's error over the sky. A slash marks where some runs gave no sure bearing. */
export function SkyMap({ width, height, rows, angle, title, statistic }: Props) {
  const { ink, muted } = usePalette()
  const { name, key, isSigned } = MAP_STATISTICS[statistic]
  // Azimuth means nothing overhead, nor elevation much at the horizon, so the scale leaves out the highest tenth.
  const limit =
    quantile(rows, 0.89, (row) => (row[angle][key] === undefined ? undefined : Math.abs(row[angle][key]))) || 1
  const colourAt = (fraction: number): string =>
    (isSigned ? interpolatePuOr : interpolateCividis)(Math.min(1, Math.max(0, fraction)))
  const size = { width: width - BAR_ROOM, height }
  const area = chartArea(size)
  const labels = isSigned
    ? [`≥${limit.toPrecision(2)}°`, '0', `≤−${limit.toPrecision(2)}°`]
    : [`≥${limit.toPrecision(2)}°`, `${(limit / 2).toPrecision(2)}°`, '0']
  return (
    <>
      <Chart
        {...size}
        x={{
          label: `Azimuth (°) · colour: ${title.toLowerCase()} ${name}`,
          kind: 'azimuth',
          domain: [-AZIMUTH_STEP / 2, 360 - AZIMUTH_STEP / 2],
        }}
        y={{ label: 'Elevation (°)', domain: [-ELEVATION_STEP / 2, 90 + ELEVATION_STEP / 2] }}
      >
        {(x, y) =>
          rows.map((row, i) => {
            const value = row[angle][key]
            const [left, top] = [x(row.azimuthDeg - AZIMUTH_STEP / 2), y(row.elevationDeg + ELEVATION_STEP / 2)]
            const [right, bottom] = [x(row.azimuthDeg + AZIMUTH_STEP / 2), y(row.elevationDeg - ELEVATION_STEP / 2)]
            const fill = value === undefined ? 'none' : colourAt(isSigned ? 0.5 + value / (2 * limit) : value / limit)
            return (
              <g key={i} class="cell">
                <title>{`${row.azimuthDeg}°, ${row.elevationDeg}°: ${value?.toPrecision(3) ?? 'no answer'}; ${row.noSignal} no signal, ${row.ambiguous} ambiguous`}</title>
                <path d={`M${left},${top}H${right}V${bottom}H${left}Z`} fill={fill} shape-rendering="crispEdges" />
                {row.ok < row.runs && (
                  <path d={`M${left + 3},${bottom - 3}L${right - 3},${top + 3}`} stroke="#e8402a" stroke-width="1.5" />
                )}
              </g>
            )
          })
        }
      </Chart>
      <g transform={`translate(${size.width - 6},${area.top})`} font-size="11" fill={muted}>
        {Array.from({ length: BAR_STEPS }, (_, i) => (
          <rect
            key={i}
            y={(area.height * i) / BAR_STEPS}
            width="10"
            height={area.height / BAR_STEPS + 0.5}
            fill={colourAt(1 - (i + 0.5) / BAR_STEPS)}
          />
        ))}
        {labels.map((text, i) => (
          <text key={text} x="14" y={5 + ((area.height - 10) * i) / 2} dy="0.35em" fill={ink}>
            {text}
          </text>
        ))}
      </g>
    </>
  )
}
