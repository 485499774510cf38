import type { ComponentChildren } from 'preact'
import type { TrackRow } from '../main/engine/track/row'
import { type Axis, type Range, rangeAround, type Scale } from './axis'
import { Chart, type Size } from './Chart'
import type { Point } from './paths'
import { Series } from './Series'
import { rowsWithin, type Trace } from './traces'

/** Something in a track's rows that can be plotted against time. */
export interface Quantity {
  label: string
  value(row: TrackRow): number | undefined
  sd?(row: TrackRow): number | undefined
  /** The narrowest range worth showing, and the widest possible. */
  least: number
  limits?: Range
  isAzimuth?: boolean
  /** True of the row even when its direction is in doubt. */
  isCertain?: boolean
}

export const QUANTITIES = {
  azimuth: {
    label: 'Azimuth (°)',
    value: (row) => row.azimuthDeg,
    sd: (row) => row.azimuthSdDeg,
    least: 0.2,
    limits: [0, 360],
    isAzimuth: true,
  },
  elevation: {
    label: 'Elevation (°)',
    value: (row) => row.elevationDeg,
    sd: (row) => row.elevationSdDeg,
    least: 0.2,
    limits: [-90, 90],
  },
  cone: {
    label: 'Cone angle (°)',
    value: (row) => row.cone?.angleDeg,
    sd: (row) => row.cone?.angleSdDeg,
    least: 0.2,
    limits: [0, 180],
    isCertain: true,
  },
  cn0: { label: 'C/N0 (dB-Hz)', value: (row) => row.cn0DbHz, least: 6, isCertain: true },
} satisfies Record<string, Quantity>

interface Props extends Size {
  quantity: Quantity
  traces: Trace[]
  time: Axis
  showX: boolean
  children?(x: Scale, y: Scale): ComponentChildren
}

const valuesOf = (lists: Point[][]): number[] => lists.flat().flatMap(({ y }) => (y === undefined ? [] : [y]))

export function TrackChart({ quantity, traces, time, children, ...frame }: Props) {
  let lists = traces.map(({ rows }) =>
    rowsWithin(rows, time.domain).map(
      (row): Point => ({
        x: row.timeS,
        y: quantity.value(row),
        sd: quantity.sd?.(row),
        doubtful: row.status === 'ambiguous' && !quantity.isCertain,
      }),
    ),
  )
  let { limits } = quantity
  let values = valuesOf(lists)
  // A track that stays around north reads better with north in the middle than split between the edges.
  if (
    quantity.isAzimuth &&
    values.every((y) => y < 120 || y > 240) &&
    values.some((y) => y < 120) &&
    values.some((y) => y > 240)
  ) {
    lists = lists.map((points) =>
      points.map((point) => (point.y && point.y > 180 ? { ...point, y: point.y - 360 } : point)),
    )
    limits = [-180, 180]
    values = valuesOf(lists)
  }
  const sds = lists.flat().flatMap(({ sd, doubtful }) => (sd === undefined || doubtful ? [] : [sd]))
  const least = Math.max(quantity.least, 6 * (sds.sort((a, b) => a - b)[sds.length >> 1] ?? 0))
  if (limits?.[0] === -90 && values.every((y) => y >= 0)) limits = [0, 90]
  const y: Axis = {
    label: quantity.label,
    domain: values.length === 0 && !limits ? [0, 40] : rangeAround(values, least, limits),
    kind: quantity.isAzimuth ? 'azimuth' : 'linear',
  }
  return (
    <Chart {...frame} x={time} y={y}>
      {(toX, toY) => (
        <>
          {children?.(toX, toY)}
          {traces
            .map(({ name, colour }, i) => (
              <Series
                key={name}
                name={name}
                colour={colour}
                points={lists[i]}
                x={toX}
                y={toY}
                period={quantity.isAzimuth ? 360 : undefined}
              />
            ))
            .reverse()}
        </>
      )}
    </Chart>
  )
}
