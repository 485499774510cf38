// Path data from d3's generators. Preact owns the elements.
import { area, curveLinearClosed, line } from 'd3-shape'
import { Pen } from './pen'

/** In pixels. */
export type Place = [x: number, y: number]
export type Box = [left: number, top: number, right: number, bottom: number]
type Edge = [x: number, y0: number, y1: number]

export const PATH_DIGITS = 1

/** Gives one path for any number of shapes. */
function writer<Shape>(generator: { context(context: CanvasRenderingContext2D): (shape: Shape) => unknown }) {
  return (shapes: Shape[]): string => {
    const pen = new Pen()
    // Straight curves call only what a pen has.
    const draw = generator.context(pen as unknown as CanvasRenderingContext2D)
    for (const shape of shapes) draw(shape)
    return pen.text
  }
}

const lines = writer<Place[]>(line())
const polygons = writer<Place[]>(line().curve(curveLinearClosed))
const areas = writer<Edge[]>(
  area<Edge>()
    .y0((edge) => edge[1])
    .y1((edge) => edge[2]),
)

export const linePath = (places: Place[]): string => lines([places])
export const polygonPath = (corners: Place[]): string => polygons([corners])
export const areaPath = (edges: Edge[]): string => areas([edges])

/** Strokes of no length, which a round cap turns into dots. */
export const dotsPath = (places: Place[]): string => lines(places.map((place) => [place]))

const stroke = (from: Place, to: Place): Place[] => [from, to]

export const horizontalsPath = (ys: number[], left: number, right: number): string =>
  lines(ys.map((y) => stroke([left, y], [right, y])))

export const verticalsPath = (xs: number[], top: number, bottom: number): string =>
  lines(xs.map((x) => stroke([x, top], [x, bottom])))

/** Lines from the origin. */
export const spokesPath = (ends: Place[]): string => lines(ends.map((end) => stroke([0, 0], end)))

/** By their corners and not their sizes, so that neighbours round to the same edge. */
export const boxesPath = (boxes: Box[]): string =>
  polygons(
    boxes.map(([left, top, right, bottom]) => [
      [left, top],
      [right, top],
      [right, bottom],
      [left, bottom],
    ]),
  )

/** Each starts from its left edge. The arcs are relative and written once, where d3-path would write each ring's anew. */
export function ringsPath(centres: Place[], radius: number): string {
  const r = Number(radius.toFixed(PATH_DIGITS))
  const arcs = `a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0`
  const pen = new Pen()
  for (const [x, y] of centres) {
    pen.moveTo(x - r, y)
    pen.text += arcs
  }
  return pen.text
}
