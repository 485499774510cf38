// Path data from d3's generators, to a tenth of a pixel. Preact owns the elements.
import { type Path, pathRound } from 'd3-path'
import { area, curveLinearClosed, line } from 'd3-shape'

/** In pixels. */
export type Place = [x: number, y: number]

export const PATH_DIGITS = 1

function marks<Item>(items: Iterable<Item>, draw: (path: Path, item: Item) => void): string {
  const path = pathRound(PATH_DIGITS)
  for (const item of items) draw(path, item)
  return path.toString()
}

const open = line<Place | undefined>().defined(Boolean).digits(PATH_DIGITS)
const closed = line().curve(curveLinearClosed).digits(PATH_DIGITS)
const between = area<[x: number, y0: number, y1: number]>()
  .y0(([, y0]) => y0)
  .y1(([, , y1]) => y1)
  .digits(PATH_DIGITS)

/** It is lifted where a place is absent. */
export const linePath = (places: (Place | undefined)[]): string => open(places) ?? ''

export const polygonPath = (corners: Place[]): string => closed(corners) ?? ''

export const areaPath = (edges: [x: number, y0: number, y1: number][]): string => between(edges) ?? ''

const strokesPath = <Item>(
  items: Item[],
  ends: (item: Item) => [x0: number, y0: number, x1: number, y1: number],
): string =>
  marks(items, (path, item) => {
    const [x0, y0, x1, y1] = ends(item)
    path.moveTo(x0, y0)
    path.lineTo(x1, y1)
  })

export const horizontalsPath = (ys: number[], left: number, right: number): string =>
  strokesPath(ys, (y) => [left, y, right, y])

export const verticalsPath = (xs: number[], top: number, bottom: number): string =>
  strokesPath(xs, (x) => [x, top, x, bottom])

/** Lines from the origin. */
export const spokesPath = (ends: Place[]): string => strokesPath(ends, ([x, y]) => [0, 0, x, y])

/** Strokes of no length, which a round cap turns into dots. */
export const dotsPath = (places: Place[]): string =>
  marks(places, (path, [x, y]) => {
    path.moveTo(x, y)
    path.closePath()
  })

/** Each starts from its left edge. */
export const ringsPath = (centres: Place[], radius: number): string =>
  marks(centres, (path, [x, y]) => {
    path.moveTo(x - radius, y)
    path.arc(x, y, radius, -Math.PI, Math.PI)
  })

export type Box = [left: number, top: number, right: number, bottom: number]

/** By their corners and not their sizes, so that neighbours round to the same edge. */
export const boxesPath = (boxes: Box[]): string =>
  marks(boxes, (path, [left, top, right, bottom]) => {
    path.moveTo(left, top)
    path.lineTo(right, top)
    path.lineTo(right, bottom)
    path.lineTo(left, bottom)
    path.closePath()
  })
