import type { DriftSeries } from '../main/engine/calibrate/compare'
import { rangeAround } from './axis'
import { Chart, type Size } from './Chart'
import { seriesColour, usePalette } from './palette'
import { dotsPath, linePath, type Place } from './paths'
import { utcMinuteText } from './utc-text'

const DAY_MS = 86_400_000

interface Props extends Size {
  series: DriftSeries[]
  /** Of each calibration, oldest first. */
  timesMs: number[]
}

/** How each feed's delay moved from one calibration to the next. */
export function DriftChart({ series, timesMs, ...size }: Props) {
  const palette = usePalette()
  const spanMs = timesMs[timesMs.length - 1] - timesMs[0]
  const [unitMs, timeUnit] =
    spanMs > 2 * DAY_MS ? [DAY_MS, 'Days'] : spanMs > 7.2e6 ? [3.6e6, 'Hours'] : [60_000, 'Minutes']
  const times = timesMs.map((ms) => (ms - timesMs[0]) / unitMs)
  const delaysNs = series.flatMap(({ points }) => points.map((point) => point.delayNs))
  const [unit, delayUnit] = delaysNs.some((ns) => Math.abs(ns) > 2000) ? [1000, 'µs'] : [1, 'ns']
  return (
    <Chart
      {...size}
      x={{ domain: rangeAround(times, 0.1), label: `${timeUnit} from ${utcMinuteText(timesMs[0])} UTC` }}
      y={{ domain: rangeAround(delaysNs, 0.2), unit, label: `Drift (${delayUnit})` }}
    >
      {(x, y) =>
        series.map(({ name, points }, i) => {
          const places = points.map(({ index, delayNs }): Place => [x(times[index]), y(delayNs)])
          return (
            <g key={name} data-series={name} fill="none" stroke={seriesColour(palette, i)} stroke-linecap="round">
              <path d={linePath(places)} stroke-width="1.4" />
              <path d={dotsPath(places)} stroke-width="7" />
            </g>
          )
        })
      }
    </Chart>
  )
}
