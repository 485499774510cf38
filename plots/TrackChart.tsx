import { extent, quantile } from 'd3-array'
import { type Axis, type Range, rangeAround } from './axis'
import { Chart, chartArea, type Size } from './Chart'
import { usePalette } from './palette'
import type { Quantity } from './quantities'
import { Series } from './Series'
import type { Point } from './series-paths'
import { rowsWithin, type Trace } from './traces'

interface Props extends Size {
  quantity: Quantity
  traces: Trace[]
  time: Axis
  showX: boolean
}

/** The values that should set the scale: doubtful ones only if there is nothing else. */
function valuesOf(lists: Point[][]): number[] {
  const [sure, unsure]: number[][] = [[], []]
  for (const points of lists)
    for (const { y, doubtful } of points) if (y !== undefined) (doubtful ? unsure : sure).push(y)
  return sure.length > 0 ? sure : unsure
}

/**
 * Where to cut the circle of azimuths: at north, unless the track runs through it and leaves a clear gap elsewhere.
 * Azimuths beyond the cut are drawn 360° lower.
 */
function azimuthCut(azimuthsDeg: number[]): number {
  const sectors = Array<boolean>(12).fill(false)
  for (const azimuthDeg of azimuthsDeg) sectors[Math.floor(azimuthDeg / 30)] = true
  return sectors[0] && sectors[11] && sectors.includes(false) ? 30 * sectors.lastIndexOf(false) + 15 : 360
}

function valueAxis(quantity: Quantity, lists: Point[][], cutDeg: number, label: string): Axis {
  const all = valuesOf(lists)
  const ceiling = quantity.isLongTailed ? 1.5 * (quantile(all, 0.95) ?? 0) : Number.POSITIVE_INFINITY
  const values = all.filter((value) => value <= ceiling)
  const sds = (lists[0] ?? []).filter(
    ({ sd, doubtful }, i, points) => sd && !doubtful && i % Math.ceil(points.length / 200) === 0,
  )
  const typicalSd = sds.map(({ sd }) => sd as number).sort((a, b) => a - b)[sds.length >> 1] ?? 0
  const [lowest = 0] = extent(values)
  const limits: Range | undefined = quantity.isAzimuth
    ? [cutDeg - 360, cutDeg]
    : quantity.limits?.[0] === -90 && lowest >= 0
      ? [0, 90]
      : quantity.limits
  return {
    label,
    domain:
      values.length === 0 && !Number.isFinite(limits?.[1])
        ? [0, 40]
        : rangeAround(values, Math.max(quantity.least, 6 * typicalSd), limits),
    kind: quantity.isAzimuth ? 'azimuth' : 'linear',
  }
}

export function TrackChart({ quantity, traces, time, ...frame }: Props) {
  const { ink } = usePalette()
  const shown = traces.map(({ rows }) => rowsWithin(rows, time.domain))
  const lists = shown.map((rows) =>
    rows.map(
      (row): Point => ({
        x: row.timeS,
        y: quantity.value(row),
        sd: quantity.sd?.(row),
        doubtful: row.status === 'ambiguous' && !quantity.isCertain,
      }),
    ),
  )
  const orbitRows = traces[0]?.orbitRows ? rowsWithin(traces[0].orbitRows, time.domain) : shown[0]
  const expected = (orbitRows?.[0]?.predicted ? orbitRows : []).map(
    (row): Point => ({ x: row.timeS, y: quantity.expected?.(row) }),
  )
  const all = [...lists, expected]
  const cutDeg = quantity.isAzimuth ? azimuthCut(valuesOf(all)) : 360
  if (cutDeg < 360)
    for (const points of all) for (const point of points) if (point.y && point.y > cutDeg) point.y -= 360
  const label = chartArea(frame, frame.showX).height < 76 ? quantity.shortLabel : quantity.label
  const period = quantity.isAzimuth ? 360 : undefined
  return (
    <Chart {...frame} x={time} y={valueAxis(quantity, all, cutDeg, label)}>
      {(x, y) => (
        <>
          {traces
            .map(({ name, colour, dashed }, i) => (
              <Series
                key={name}
                name={name}
                colour={colour}
                points={lists[i]}
                x={x}
                y={y}
                period={period}
                dashed={dashed}
              />
            ))
            .reverse()
            .sort((a, b) => Number(!!a.props.dashed) - Number(!!b.props.dashed))}
          {expected.length > 0 && (
            <Series name="orbit" colour={ink} points={expected} x={x} y={y} period={period} dashed />
          )}
        </>
      )}
    </Chart>
  )
}
