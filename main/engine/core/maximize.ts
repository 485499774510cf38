type Surface = (x: number, y: number) => number

/** Where the parabola through three equally spaced values peaks, in steps from the middle one. */
export function parabolaPeak(before: number, middle: number, after: number): number {
  const curvature = before - 2 * middle + after
  return curvature < 0 ? Math.max(-1, Math.min(1, (before - after) / (2 * curvature))) : 0
}

/** A surface's first and second derivatives at a point. */
export interface Slopes {
  x: number
  y: number
  xx: number
  xy: number
  yy: number
}

export interface SlopedValue extends Slopes {
  value: number
}

/** Those of the quadratic through points `h` around (x, y). */
export function slopesAround(f: Surface, x: number, y: number, value: number, h: number, free: 1 | 2): Slopes {
  const right = f(x + h, y)
  const left = f(x - h, y)
  const xx = (right - 2 * value + left) / h ** 2
  if (free === 1) return { x: (right - left) / (2 * h), y: 0, xx, xy: 0, yy: 0 }
  const above = f(x, y + h)
  const below = f(x, y - h)
  const yy = (above - 2 * value + below) / h ** 2
  const xy = (f(x + h, y + h) + f(x - h, y - h) - 2 * value) / (2 * h ** 2) - (xx + yy) / 2
  return { x: (right - left) / (2 * h), y: (above - below) / (2 * h), xx, xy, yy }
}

/** The move to the top of a quadratic; uphill where that has no top. */
export function newtonStep({ x: gx, y: gy, xx, xy, yy }: Slopes, free: 1 | 2): [number, number] {
  if (free === 1) return [xx < 0 ? -gx / xx : Math.sign(gx), 0]
  // On a ridge or saddle, shifting the curvature keeps the step uphill and of about unit length.
  const flattest = (xx + yy) / 2 + Math.sqrt(((xx - yy) / 2) ** 2 + xy ** 2)
  const shift = flattest < 0 ? 0 : flattest + Math.sqrt(gx ** 2 + gy ** 2)
  const determinant = (xx - shift) * (yy - shift) - xy ** 2
  if (!(determinant > 0)) return [0, 0]
  return [(xy * gy - (yy - shift) * gx) / determinant, (xy * gx - (xx - shift) * gy) / determinant]
}

/** A step this short ends the climb. Newton's method leaves an error of about its square. */
const TOLERANCE = 1e-3
/** Derivatives over this distance err by about its square, 10⁻⁶, and a second one loses only 6 of 16 digits. */
const DIFFERENCE = 1e-3
/** Steps are at most a unit long, so this crosses any peak several times. It only bounds the time. */
const MOST_STEPS = 20
/** A step that goes downhill is cut by this. Any factor above 1 works; a larger one gives up sooner. */
const BACKTRACK = 3

export interface Top {
  x: number
  y: number
  value: number
}

/** `slopesAt` is asked about the point that `f` was last given. Exact ones need no value to confirm the last step. */
function ascend(
  f: Surface,
  slopesAt: (x: number, y: number, value: number) => Slopes,
  isExact: boolean,
  free: 1 | 2,
  tolerance: number,
): Top {
  let x = 0
  let y = 0
  let value = f(0, 0)
  for (let iteration = 0; iteration < MOST_STEPS; iteration++) {
    const slopes = slopesAt(x, y, value)
    const step = newtonStep(slopes, free)
    const dx = step[0]
    const dy = step[1]
    const length = Math.sqrt(dx * dx + dy * dy)
    if (isExact && length < tolerance)
      return { x: x + dx, y: y + dy, value: value + (slopes.x * dx + slopes.y * dy) / 2 }
    let fraction = Math.min(1, 1 / length)
    let next = f(x + fraction * dx, y + fraction * dy)
    while (next < value && fraction * length > tolerance) {
      fraction /= BACKTRACK
      next = f(x + fraction * dx, y + fraction * dy)
    }
    if (!(next >= value)) break
    x += fraction * dx
    y += fraction * dy
    value = next
    if (fraction * length < tolerance) break
  }
  return { x, y, value }
}

/**
 * Climbs from the origin to the nearest maximum of a smooth function of one or two variables, which are scaled so
 * that a peak is a few units wide. Each step takes seven values.
 */
export const climb = (f: Surface, free: 1 | 2, tolerance = TOLERANCE): Top =>
  ascend(f, (x, y, value) => slopesAround(f, x, y, value, DIFFERENCE, free), false, free, tolerance)

/** The same, on a function that gives its derivatives too. Each step takes one value. */
export function climbSlopes(f: (x: number, y: number) => SlopedValue, free: 1 | 2, tolerance = TOLERANCE): Top {
  let latest: SlopedValue
  const valueAt: Surface = (x, y) => {
    latest = f(x, y)
    return latest.value
  }
  return ascend(valueAt, () => latest, true, free, tolerance)
}
