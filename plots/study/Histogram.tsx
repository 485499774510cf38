import type { ErrorSummary } from '../../main/engine/simulate/laboratory/errors'
import { Chart, type Size } from '../Chart'
import { usePalette } from '../palette'
import { at } from '../paths'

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
  const total = counts.reduce((sum, count) => sum + count)
  return (
    <Chart
      {...size}
      x={{ label: `${title} error (°)`, domain: [1.1 * fromDeg, -1.1 * fromDeg] }}
      y={{ label: 'Runs', domain: [0, 1.3 * Math.max(3, ...counts)] }}
    >
      {(x, y) => {
        const gaussian = (centre: number, sd: number): string => {
          const points = Array.from({ length: 81 }, (_, i) => {
            const z = (i - 40) / 8
            return at(x(centre + z * sd), y((total * binDeg * Math.exp(-(z ** 2) / 2)) / (sd * Math.sqrt(2 * Math.PI))))
          })
          return `M${points.join('L')}`
        }
        const bars = counts.map(
          (count, i) =>
            `M${at(x(fromDeg + i * binDeg) + 0.5, y(0))}V${y(count)}H${x(fromDeg + (i + 1) * binDeg) - 0.5}V${y(0)}Z`,
        )
        return (
          <g fill="none" stroke-width="1.4">
            <path class="bars" d={bars.join('')} fill={colour} fill-opacity="0.55" />
            {!!boundDeg && <path d={gaussian(0, boundDeg)} stroke={muted} stroke-dasharray="5 4" />}
            {!!sdDeg && <path class="fit" d={gaussian(meanDeg, sdDeg)} stroke={ink} />}
            <text x="8" y="15" fill={ink}>
              {sdDeg ? `mean ${meanDeg.toPrecision(2)}°, SD ${sdDeg.toPrecision(3)}°` : 'too few answers to fit'}
            </text>
          </g>
        )
      }}
    </Chart>
  )
}
