import type { Scale } from './axis'

export interface Point {
  x: number
  /** Absent in a gap. */
  y?: number
  sd?: number
  /** Drawn as a hollow mark, never as part of the line. */
  doubtful?: boolean
}

// Writing fractions is most of the work of drawing a track, and there are few different ones.
const written = Array<string | undefined>(2 ** 15)

function pixelText(pixels: number): string {
  const tenths = Math.round(10 * pixels)
  if (!(tenths >= 0 && tenths < written.length)) return String(tenths / 10)
  written[tenths] ??= String(tenths / 10)
  return written[tenths]
}

export const at = (x: number, y: number): string => `${pixelText(x)},${pixelText(y)}`

/** A zero-length stroke, which a round cap turns into a dot. */
export const dot = (x: number, y: number): string => `M${at(x, y)}h0`

export const ring = (x: number, y: number, radius: number): string =>
  `M${at(x - radius, y)}a${radius},${radius} 0 1 0 ${2 * radius},0a${radius},${radius} 0 1 0 ${-2 * radius},0`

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

/** Path data for a series: its line, a band of ±2 SD, dots where points stand alone or far apart, and doubtful marks. */
export function seriesPaths(points: Point[], x: Scale, y: Scale, period?: number) {
  const paths = { line: '', band: '', dots: '', doubtful: '' }
  const isSparse = points.length < 2 || x(points[1].x) - x(points[0].x) > 6
  for (const run of runsOf(points, period)) {
    const columns = columnsOf(run, x)
    paths.line += `M${columns.map((c) => at(c.x, y(c.low)) + (c.high > c.low ? `L${at(c.x, y(c.high))}` : '')).join('L')}`
    if (isSparse || columns.length === 1) paths.dots += columns.map((c) => dot(c.x, y(c.low))).join('')
    if (run[0].sd === undefined) continue
    const edges =
      columns.length > 1 ? columns : [-1.5, 1.5].map((shift) => ({ ...columns[0], x: columns[0].x + shift }))
    const outline = [...edges.map((c) => at(c.x, y(c.ceiling))), ...edges.map((c) => at(c.x, y(c.floor))).reverse()]
    paths.band += `M${outline.join('L')}Z`
  }
  const taken = new Set<number>()
  for (const point of points) {
    if (!point.doubtful || point.y === undefined) continue
    const cell = Math.round(x(point.x) / 3) * 4096 + Math.round(y(point.y) / 3)
    if (!taken.has(cell)) paths.doubtful += ring(x(point.x), y(point.y), 2)
    taken.add(cell)
  }
  return paths
}
