import type { Scale } from './axis'
import { type Point, seriesPaths } from './series-paths'

interface Props {
  name: string
  points: Point[]
  x: Scale
  y: Scale
  colour: string
  /** For an angle: the line breaks rather than crossing the chart. */
  period?: number
  /** A prediction or a bound, rather than a measurement. */
  dashed?: boolean
}

export function Series({ name, points, x, y, colour, period, dashed }: Props) {
  const { line, band, dots, doubtful } = seriesPaths(points, x, y, period)
  return (
    <g data-series={name} fill="none" stroke={colour} stroke-linecap="round" stroke-linejoin="round">
      {band && <path class="band" d={band} fill={colour} fill-opacity="0.2" stroke="none" />}
      <path class="line" d={line} stroke-width={dashed ? 1.2 : 1.4} stroke-dasharray={dashed ? '5 4' : undefined} />
      {dots && !dashed && <path class="dots" d={dots} stroke-width="4" />}
      {doubtful && <path class="doubtful" d={doubtful} stroke-opacity="0.55" />}
    </g>
  )
}
