import { quantile, range } from 'd3-array'
import { format } from 'd3-format'
import { scaleSequential } from 'd3-scale'
import { interpolateCividis, interpolatePuOr } from 'd3-scale-chromatic'
import type { StudyRow } from '../../main/formats/laboratory'
import { Chart, chartArea, type Size } from '../Chart'
import { usePalette } from '../palette'
import { boxesPath, linePath } from '../paths'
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
  const least = isSigned ? -limit : 0
  const colourOf = scaleSequential([least, limit], isSigned ? interpolatePuOr : interpolateCividis).clamp(true)
  const size = { width: width - BAR_ROOM, height }
  const area = chartArea(size)
  const write = format('.2r')
  const labels = isSigned
    ? [`≥${write(limit)}°`, '0', `≤${write(-limit)}°`]
    : [`≥${write(limit)}°`, `${write(limit / 2)}°`, '0']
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
            const fill = value === undefined ? 'none' : colourOf(value)
            return (
              <g key={i} class="cell">
                <title>{`${row.azimuthDeg}°, ${row.elevationDeg}°: ${value === undefined ? 'no answer' : format('.3r')(value)}; ${row.noSignal} no signal, ${row.ambiguous} ambiguous`}</title>
                <path d={boxesPath([[left, top, right, bottom]])} fill={fill} shape-rendering="crispEdges" />
                {row.ok < row.runs && (
                  <path
                    d={linePath([
                      [left + 3, bottom - 3],
                      [right - 3, top + 3],
                    ])}
                    stroke="#e8402a"
                    stroke-width="1.5"
                  />
                )}
              </g>
            )
          })
        }
      </Chart>
      <g transform={`translate(${size.width - 6},${area.top})`} font-size="11" fill={muted}>
        {range(BAR_STEPS).map((i) => (
          <rect
            key={i}
            y={(area.height * i) / BAR_STEPS}
            width="10"
            height={area.height / BAR_STEPS + 0.5}
            fill={colourOf(limit - ((limit - least) * (i + 0.5)) / BAR_STEPS)}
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
