import type { ComponentChildren } from 'preact'
import { type Axis, type Scale, scaleOf, ticksOf } from './axis'
import { usePalette } from './palette'
import { horizontalsPath, verticalsPath } from './paths'

export interface Size {
  width: number
  height: number
}

export const CHART_LEFT = 64
export const CHART_RIGHT = 16
const DIGIT_WIDTH = 6.6

interface Props extends Size {
  x: Axis
  y: Axis
  /** Off for all but the lowest of charts that share their x axis. */
  showX?: boolean
  /** Leaves the plotting area unpainted, for an image beneath. */
  clear?: boolean
  children?(x: Scale, y: Scale): ComponentChildren
}

/** The plotting area inside a chart of some size. */
export function chartArea({ width, height }: Size, showX = true, hasXLabel = true) {
  const top = 5
  const bottom = showX ? (hasXLabel ? 40 : 22) : 5
  return {
    left: CHART_LEFT,
    top,
    width: Math.max(1, width - CHART_LEFT - CHART_RIGHT),
    height: Math.max(1, height - top - bottom),
  }
}

/** Axes, a grid, and a clipped area for marks. */
export function Chart({ width, height, x, y, showX = true, clear, children }: Props) {
  const { ink, muted, grid, surface } = usePalette()
  const area = chartArea({ width, height }, showX, !!x.label)
  const toX = scaleOf(x, [0, area.width])
  const toY = scaleOf(y, [area.height, 0])
  const usual = ticksOf(x, Math.max(2, area.width / 85))
  const labelWidth = DIGIT_WIDTH * Math.max(0, ...usual.map(({ text }) => text.length))
  const xTicks = labelWidth > 55 ? ticksOf(x, Math.max(2, area.width / (1.6 * labelWidth))) : usual
  const roomy = ticksOf(y, Math.max(2.5, area.height / 38))
  const yTicks = roomy.length > 1 ? roomy : ticksOf(y, 4)
  const crisp = (pixel: number): number => Math.round(pixel) + 0.5
  const [columns, rows] = [xTicks.map(({ value }) => crisp(toX(value))), yTicks.map(({ value }) => crisp(toY(value)))]
  const lines = verticalsPath(columns, 0, area.height) + horizontalsPath(rows, 0, area.width)
  return (
    <g transform={`translate(${area.left},${area.top})`} font-size="11" fill={muted}>
      {!clear && <rect width={area.width} height={area.height} fill={surface} />}
      {!clear && <path d={lines} stroke={grid} fill="none" />}
      <svg width={area.width} height={area.height} aria-hidden="true">
        {children?.(toX, toY)}
      </svg>
      <rect x="0.5" y="0.5" width={area.width} height={area.height} fill="none" stroke={muted} stroke-opacity="0.45" />
      <g class="y-ticks" text-anchor="end">
        {yTicks.map(({ value, text }) => (
          <text key={text} x="-6" y={toY(value)} dy="0.35em">
            {text}
          </text>
        ))}
      </g>
      <text
        transform={`translate(${11 - CHART_LEFT},${area.height / 2}) rotate(-90)`}
        dy="0.35em"
        text-anchor="middle"
        fill={ink}
      >
        {y.label}
      </text>
      {showX && (
        <g class="x-ticks" text-anchor="middle">
          {xTicks.map(({ value, text }) => (
            <text
              key={text}
              x={Math.min(toX(value), area.width + CHART_RIGHT - (DIGIT_WIDTH * text.length) / 2)}
              y={area.height + 15}
            >
              {text}
            </text>
          ))}
        </g>
      )}
      {showX && x.label && (
        <text x={area.width / 2} y={area.height + 32} text-anchor="middle" fill={ink}>
          {x.label}
        </text>
      )}
    </g>
  )
}
