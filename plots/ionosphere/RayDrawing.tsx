import { range } from 'd3-array'
import { plasmaHz2 } from '../../main/engine/sky/layer'
import { EARTH_M } from '../../main/engine/sky/ray'
import type { Content } from '../../main/engine/track/ionosphere/result'
import { rangeAround } from '../axis'
import { Chart, type Size } from '../Chart'
import { seriesColour, usePalette } from '../palette'
import { dotsPath, linePath, type Place, polygonPath } from '../paths'

const SHELLS = 40
const ARC_STEPS = 48
/** So that the rays stand out against the peak. */
const PEAK_OPACITY = 0.35

/** Across and up from the site, in which a straight line is straight. */
function placeOf(groundM: number, heightM: number): [acrossM: number, upM: number] {
  const [radiusM, angleRad] = [EARTH_M + heightM, groundM / EARTH_M]
  return [radiusM * Math.sin(angleRad), radiusM * Math.cos(angleRad) - EARTH_M]
}

/** The bent rays beside their straight lines, each turned about the vertical into one plane, with the layer shaded. */
export function RayDrawing({ content, ...size }: Size & { content: Content }) {
  const palette = usePalette()
  const { rays, layer, satelliteHeightM } = content
  const paths = rays.map(({ path }) => path.map(({ groundM, heightM }) => placeOf(groundM, heightM)))
  const ends = paths.flatMap((path) => path.slice(-1))
  const across = rangeAround([0, ...ends.map(([acrossM]) => acrossM)], 1e6)
  const reachM = 1.1 * Math.max(...across.map(Math.abs))
  const arc = (heightM: number) => range(ARC_STEPS + 1).map((k) => placeOf(reachM * ((2 * k) / ARC_STEPS - 1), heightM))
  const shellM = satelliteHeightM / SHELLS
  return (
    <Chart
      {...size}
      x={{ domain: across, unit: 1000, label: 'Distance (km), approaching on the left' }}
      y={{ domain: [-0.15 * satelliteHeightM, 1.1 * satelliteHeightM], unit: 1000, label: 'Above the site (km)' }}
    >
      {(x, y) => {
        const toPixels = ([acrossM, upM]: [number, number]): Place => [x(acrossM), y(upM)]
        const line = (places: [number, number][]): string => linePath(places.map(toPixels))
        const band = (lowM: number, highM: number): string =>
          polygonPath([...arc(lowM), ...arc(highM).reverse()].map(toPixels))
        return (
          <g fill="none" stroke-linecap="round">
            {range(SHELLS).map((k) => (
              <path
                key={k}
                d={band(k * shellM, (k + 1) * shellM)}
                fill={seriesColour(palette, 2)}
                fill-opacity={((PEAK_OPACITY * plasmaHz2(layer, (k + 0.5) * shellM)) / layer.criticalHz ** 2).toFixed(
                  3,
                )}
              />
            ))}
            <path d={band(-satelliteHeightM, 0)} fill={palette.grid} stroke={palette.muted} />
            <path d={ends.map((end) => line([[0, 0], end])).join('')} stroke={palette.muted} stroke-dasharray="3 4" />
            <path
              data-series="rays"
              d={paths.map(line).join('')}
              stroke={seriesColour(palette, 1)}
              stroke-width="1.5"
            />
            <path d={dotsPath(ends.map(toPixels))} stroke={palette.ink} stroke-width="6" />
          </g>
        )
      }}
    </Chart>
  )
}
