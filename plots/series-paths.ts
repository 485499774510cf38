import type { Scale } from './axis'
import { areaPath, dotsPath, linePath, type Place, ringsPath } from './paths'

export interface Point {
  x: number
  /** Absent in a gap. */
  y?: number
  sd?: number
  /** Drawn as a hollow mark, never as part of the line. */
  doubtful?: boolean
}

type Known = Point & { y: number }

/** Runs of points to join. A gap ends one, and so does a jump of over half a `period`, as azimuth makes at north. */
export function runsOf(points: Point[], period = Number.POSITIVE_INFINITY): Known[][] {
  const runs: Known[][] = []
  let last: number | undefined
  for (const point of points) {
    const y = point.doubtful ? undefined : point.y
    if (y !== undefined) {
      if (last === undefined || Math.abs(y - last) > period / 2) runs.push([])
      runs[runs.length - 1].push(point as Known)
    }
    last = y
  }
  return runs
}

/** The extremes of a run in each column of pixels: all that the eye could see of it. */
function columnsOf(run: Known[], x: Scale) {
  const columns: { x: number; low: number; high: number; floor: number; ceiling: number }[] = []
  for (const { x: value, y, sd = 0 } of run) {
    const pixel = x(value)
    const column = columns[columns.length - 1]
    if (!column || pixel - column.x >= 1) {
      columns.push({ x: pixel, low: y, high: y, floor: y - 2 * sd, ceiling: y + 2 * sd })
      continue
    }
    column.low = Math.min(column.low, y)
    column.high = Math.max(column.high, y)
    column.floor = Math.min(column.floor, y - 2 * sd)
    column.ceiling = Math.max(column.ceiling, y + 2 * sd)
  }
  return columns
}

/** One mark stands for all those within a few pixels. */
function doubtfulPlaces(points: Point[], x: Scale, y: Scale): Place[] {
  const places = new Map<number, Place>()
  for (const point of points) {
    if (!point.doubtful || point.y === undefined) continue
    const place: Place = [x(point.x), y(point.y)]
    const cell = Math.round(place[0] / 3) * 4096 + Math.round(place[1] / 3)
    if (!places.has(cell)) places.set(cell, place)
  }
  return [...places.values()]
}

/** Path data for a series: its line, a band of ±2 SD, dots where points stand alone or far apart, and doubtful marks. */
export function seriesPaths(points: Point[], x: Scale, y: Scale, period?: number) {
  const paths = { line: '', band: '', dots: '', doubtful: ringsPath(doubtfulPlaces(points, x, y), 2) }
  const isSparse = points.length < 2 || x(points[1].x) - x(points[0].x) > 6
  for (const run of runsOf(points, period)) {
    const columns = columnsOf(run, x)
    const places: Place[] = []
    for (const { x: pixel, low, high } of columns) {
      places.push([pixel, y(low)])
      if (high > low) places.push([pixel, y(high)])
    }
    paths.line += linePath(places)
    if (isSparse || columns.length === 1) paths.dots += dotsPath(columns.map((c) => [c.x, y(c.low)]))
    if (run[0].sd === undefined) continue
    const edges =
      columns.length > 1 ? columns : [-1.5, 1.5].map((shift) => ({ ...columns[0], x: columns[0].x + shift }))
    paths.band += areaPath(edges.map((c) => [c.x, y(c.floor), y(c.ceiling)]))
  }
  return paths
}
