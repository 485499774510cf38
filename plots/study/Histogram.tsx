import { range, sum } from 'd3-array'
import { format } from 'd3-format'
import type { ErrorSummary } from '../../main/engine/simulate/laboratory/errors'
import { Chart, type Size } from '../Chart'
import { usePalette } from '../palette'
import { type Box, boxesPath, linePath } from '../paths'

/** The spread of one angle's errors, with the Gaussian of the same mean and SD, and the one that the bound allows. */
export function Histogram({
  errors,
  title,
  colour,
  ...size
}: Size & { errors: ErrorSummary; title: string; colour: string }) {
  const { ink, muted } = usePalette()
  const {
    histogram: { fromDeg, binDeg, counts } = { fromDeg: -1, binDeg: 2, counts: [0] },
    meanDeg = 0,
    sdDeg,
    boundDeg,
  } = errors
  const total = sum(counts)
  return (
    <Chart
      {...size}
      x={{ label: `${title} error (°)`, domain: [1.1 * fromDeg, -1.1 * fromDeg] }}
      y={{ label: 'Runs', domain: [0, 1.3 * Math.max(3, ...counts)] }}
    >
      {(x, y) => {
        const gaussian = (centre: number, sd: number): string => {
          const peak = (total * binDeg) / (sd * Math.sqrt(2 * Math.PI))
          return linePath(range(-5, 5.1, 1 / 8).map((z) => [x(centre + z * sd), y(peak * Math.exp(-(z ** 2) / 2))]))
        }
        const bars = counts.map(
          (count, i): Box => [x(fromDeg + i * binDeg) + 0.5, y(count), x(fromDeg + (i + 1) * binDeg) - 0.5, y(0)],
        )
        return (
          <g fill="none" stroke-width="1.4">
            <path class="bars" d={boxesPath(bars)} fill={colour} fill-opacity="0.55" />
            {!!boundDeg && <path d={gaussian(0, boundDeg)} stroke={muted} stroke-dasharray="5 4" />}
            {!!sdDeg && <path class="fit" d={gaussian(meanDeg, sdDeg)} stroke={ink} />}
            <text x="8" y="15" fill={ink}>
              {sdDeg ? `mean ${format('.2r')(meanDeg)}°, SD ${format('.3r')(sdDeg)}°` : 'too few answers to fit'}
            </text>
          </g>
        )
      }}
    </Chart>
  )
}
