import { UserError } from '../../engine/core/errors'

export const SHAPES = ['ring', 'line', 'l', 'square'] as const
export type Shape = (typeof SHAPES)[number]

type Place = [eastM: number, northM: number]

/** What the one size of each shape measures. */
export const SIZE_NAMES: Record<Shape, string> = { ring: 'Diameter', line: 'Spacing', l: 'Spacing', square: 'Side' }

const FEWEST: Record<Shape, number> = { ring: 3, line: 2, l: 3, square: 4 }
const SHAPE_NAMES: Record<Shape, string> = { ring: 'A ring', line: 'A line', l: 'An L', square: 'A square' }

const onCircle = (radiusM: number, turns: number): Place => [
  radiusM * Math.sin(2 * Math.PI * turns),
  radiusM * Math.cos(2 * Math.PI * turns),
]

const LAYOUTS: Record<Shape, (index: number, count: number, sizeM: number) => Place> = {
  ring: (index, count, diameterM) => onCircle(diameterM / 2, index / count),
  line: (index, count, spacingM) => [0, ((count - 1) / 2 - index) * spacingM],
  l(index, count, spacingM) {
    const inFirstArm = Math.floor(count / 2)
    return index <= inFirstArm ? [0, index * spacingM] : [(index - inFirstArm) * spacingM, 0]
  },
  square(index, count, sideM) {
    const side = Math.floor((4 * index) / count)
    const along = (4 * index) / count - side
    const [from, to] = [side, side + 1].map((corner) => onCircle(sideM / Math.SQRT2, corner / 4))
    return [from[0] + along * (to[0] - from[0]), from[1] + along * (to[1] - from[1])]
  },
}

/**
 * The elements in channel order, numbered clockwise from above, with element 1 due north of the middle. In an L it is
 * the corner, and the first arm runs north.
 */
export function layOut(shape: Shape, count: number, sizeM: number): Place[] {
  if (count < FEWEST[shape])
    throw new UserError(`${SHAPE_NAMES[shape]} takes at least ${FEWEST[shape]} elements, not ${count}.`)
  if (shape === 'square' && count % 4 !== 0)
    throw new UserError(`A square takes 4, 8, 12… elements round its edge, not ${count}. Use a table for other grids.`)
  return Array.from({ length: count }, (_, index) => LAYOUTS[shape](index, count, sizeM))
}
