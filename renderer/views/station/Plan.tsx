import { extent } from 'd3-array'
import type { Station } from '../../../main/engine/array/station'
import type { Range } from '../../../plots/axis'
import { Chart, chartArea, type Size } from '../../../plots/Chart'
import { usePalette } from '../../../plots/palette'

/** The elements on the ground, turned by the station's rotation, with one scale both ways. */
export function Plan({ station, ...size }: Size & { station: Station }) {
  const { ink, series, surface } = usePalette()
  const turn = (station.rotationDeg * Math.PI) / 180
  const places = station.elements.map(({ eastM, northM }) => [
    eastM * Math.cos(turn) + northM * Math.sin(turn),
    northM * Math.cos(turn) - eastM * Math.sin(turn),
  ])
  const area = chartArea(size)
  const [east, north] = [0, 1].map((axis) => extent(places, (place) => place[axis]) as Range)
  const metresPerPixel = 1.3 * Math.max((east[1] - east[0]) / area.width, (north[1] - north[0]) / area.height) || 0.05
  const around = ([low, high]: Range, pixels: number): Range => [
    (low + high - pixels * metresPerPixel) / 2,
    (low + high + pixels * metresPerPixel) / 2,
  ]
  return (
    <Chart
      {...size}
      x={{ domain: around(east, area.width), label: 'East (m)' }}
      y={{ domain: around(north, area.height), label: 'True north (m)' }}
    >
      {(x, y) =>
        station.elements.map(({ name, channel }, i) => (
          <g
            key={i}
            class="element"
            transform={`translate(${x(places[i][0])},${y(places[i][1])})`}
            text-anchor="middle"
          >
            <circle r="9" fill={series[0]} />
            <text dy="0.35em" fill={surface} font-weight="600" font-size="10">
              {channel}
            </text>
            <text x="11" y="-8" fill={ink} text-anchor="start">
              {name}
            </text>
          </g>
        ))
      }
    </Chart>
  )
}
