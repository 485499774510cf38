import { extent } from 'd3-array'
import type { Station } from '../../../main/engine/array/station'
import type { Range } from '../../../plots/axis'
import { Chart, chartArea, type Size } from '../../../plots/Chart'
import { usePalette } from '../../../plots/palette'

const LETTER_PIXELS = 6.5
const LINE_PIXELS = 14

/** A name goes up and to the right of its element, unless it would touch another element or name there. */
function hasRoom(index: number, name: string, pixels: number[][]): boolean {
  const [x, y] = pixels[index]
  return pixels.every(
    ([otherX, otherY], other) =>
      other === index ||
      otherX <= x ||
      otherX > x + 20 + LETTER_PIXELS * name.length ||
      otherY > y + LINE_PIXELS ||
      otherY < y - 2 * LINE_PIXELS,
  )
}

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
      {(x, y) => {
        const pixels = places.map(([eastM, northM]) => [x(eastM), y(northM)])
        return station.elements.map(({ name, channel }, i) => (
          <g key={i} class="element" transform={`translate(${pixels[i].join()})`} text-anchor="middle">
            <title>{name}</title>
            <circle r="9" fill={series[0]} />
            <text dy="0.35em" fill={surface} font-weight="600" font-size="10">
              {channel}
            </text>
            {hasRoom(i, name, pixels) && (
              <text x="11" y="-8" fill={ink} text-anchor="start">
                {name}
              </text>
            )}
          </g>
        ))
      }}
    </Chart>
  )
}
