import { quantile } from 'd3-array'
import type { Content, ContentPoint } from '../../main/engine/track/ionosphere/result'
import { rangeAround, timeAxis } from '../axis'
import { Chart, chartArea, type Size } from '../Chart'
import { type Palette, seriesColour, usePalette } from '../palette'
import { dotsPath, linePath } from '../paths'

interface Panel {
  label: string
  measured(point: ContentPoint): number
  /** Absent for a residual, whose line is zero. */
  fitted?(point: ContentPoint): number
}

const LIFT: Panel[] = [
  { label: 'Lift (°)', measured: (point) => point.liftDeg, fitted: (point) => point.fittedLiftDeg },
  { label: 'Residual (°)', measured: (point) => point.liftDeg - point.fittedLiftDeg },
]
const DOPPLER: Panel[] = [
  {
    label: 'Doppler excess (Hz)',
    measured: (point) => point.dopplerExcessHz,
    fitted: (point) => point.fittedDopplerExcessHz,
  },
  { label: 'Residual (Hz)', measured: (point) => point.dopplerExcessHz - point.fittedDopplerExcessHz },
]
const SIDEWAYS: Panel[] = [{ label: 'Azimuth residual (° of sky)', measured: (point) => point.sidewaysDeg }]
const PANELS = { lift: LIFT, doppler: DOPPLER, sideways: SIDEWAYS }

/** Deep fades throw a few windows far out, and would flatten the rest. They are drawn at the edge. */
const OUTLYING_SHARE = 0.01
/** Of the height, where a residual goes beneath. */
const UPPER_SHARE = 0.62

export const fitKey = (palette: Palette) => [
  { name: 'measured', colour: seriesColour(palette, 0) },
  { name: 'fitted', colour: seriesColour(palette, 1) },
]

interface Props extends Size {
  content: Content
  startMs: number
  quantity: keyof typeof PANELS
}

/** Measured against fitted through the pass, over the residuals. */
export function FitCharts({ content: { points, fromS, toS }, startMs, quantity, width, height }: Props) {
  const [measuredKey, fittedKey] = fitKey(usePalette())
  const panels = PANELS[quantity]
  const upper = panels.length > 1 ? UPPER_SHARE * chartArea({ width, height }).height : 0
  return (
    <>
      {panels.map(({ label, measured, fitted = () => 0 }, i) => {
        const isLast = i === panels.length - 1
        const bulk = [OUTLYING_SHARE, 1 - OUTLYING_SHARE].map((share) => quantile(points, share, measured) ?? 0)
        const [low, high] = rangeAround([...bulk, ...points.map(fitted), 0], 0.5)
        const shown = (point: ContentPoint): number => Math.min(high, Math.max(low, measured(point)))
        return (
          <g key={label} transform={`translate(0,${isLast ? upper : 0})`}>
            <Chart
              width={width}
              height={isLast ? height - upper : upper}
              showX={isLast}
              x={timeAxis([fromS, toS], startMs)}
              y={{ domain: [low, high], label }}
            >
              {(x, y) => (
                <g fill="none" stroke-linecap="round">
                  <path
                    data-series="measured"
                    d={dotsPath(points.map((point) => [x(point.timeS), y(shown(point))]))}
                    stroke={measuredKey.colour}
                    stroke-width="2.5"
                    stroke-opacity="0.75"
                  />
                  <path
                    data-series="fitted"
                    d={linePath(points.map((point) => [x(point.timeS), y(fitted(point))]))}
                    stroke={fittedKey.colour}
                    stroke-width="1.6"
                  />
                </g>
              )}
            </Chart>
          </g>
        )
      })}
    </>
  )
}
