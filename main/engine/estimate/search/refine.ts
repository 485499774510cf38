import type { Geometry } from '../../array/geometry'
import { clamp } from '../../core/angles'
import { climb, climbSlopes, type SlopedValue } from '../../core/maximize'
import { addScaled, cross, dot, norm, normalize, scale, tangents, UP, type Vec3 } from '../../core/vector'
import type { Beam } from './beam'

export interface Lobe {
  /** A unit vector. For a line of elements, the highest one on the cone. */
  direction: Vec3
  value: number
  /** The peak lay beyond the directions that exist, and was held at their rim. */
  clamped: boolean
  /** How far out it lay, as a cosine. */
  reach?: number
}

/** The part of a direction that lies along a line or plane of elements, which is where a climb works. */
export const inSpan = ({ axes, rank }: Geometry, direction: Vec3): Vec3 =>
  axes.slice(rank).reduce((point, axis) => addScaled(point, axis, -dot(point, axis)), direction)

/** The upper of the directions that share these cosines along a line or plane of elements. */
export function liftToSphere(geometry: Geometry, cosines: Vec3): Vec3 {
  const { axes, rank } = geometry
  if (rank === 3) return normalize(cosines)
  const point = inSpan(geometry, cosines)
  const length = norm(point)
  if (length >= 1) return scale(point, 1 / length)
  return addScaled(point, rank === 2 ? axes[2] : tangents(axes[0])[1], Math.sqrt(1 - length ** 2))
}

/** A beam's derivatives on the sphere, where a point off it is moved along two vectors. They are exact at a peak. */
function slopesOnSphere(slopesAt: Beam['slopesAt'], point: Vec3, moves: [Vec3, Vec3]): SlopedValue {
  const direction = normalize(point)
  const [alongX, alongY] = moves.map((move) =>
    scale(addScaled(move, direction, -dot(move, direction)), 1 / norm(point)),
  )
  const { value, x, y, xx, xy, yy, outward } = slopesAt(direction, alongX, alongY)
  return {
    value,
    x,
    y,
    xx: xx - outward * dot(alongX, alongX),
    xy: xy - outward * dot(alongX, alongY),
    yy: yy - outward * dot(alongY, alongY),
  }
}

/** The top of the lobe around a grid point, off the grid. */
export function refineLobe(beam: Pick<Beam, 'at' | 'geometry'> & Partial<Beam>, start: Vec3, steps: Vec3): Lobe {
  const { geometry, slopesAt } = beam
  const { axes, rank } = geometry
  const across = rank === 3 ? tangents(start) : axes
  const alongX = scale(across[0], steps[0])
  const alongY = scale(across[1], steps[1])
  const moved = (x: number, y: number): Vec3 => [
    start[0] + x * alongX[0] + y * alongY[0],
    start[1] + x * alongX[1] + y * alongY[1],
    start[2] + x * alongX[2] + y * alongY[2],
  ]
  const place = rank === 3 ? (x: number, y: number): Vec3 => normalize(moved(x, y)) : moved
  const free = rank === 1 ? 1 : 2
  const top = slopesAt
    ? climbSlopes(
        (x, y) =>
          rank === 3 ? slopesOnSphere(slopesAt, moved(x, y), [alongX, alongY]) : slopesAt(moved(x, y), alongX, alongY),
        free,
      )
    : climb((x, y) => beam.at(place(x, y)), free)
  const point = place(top.x, top.y)
  if (rank === 3 || norm(point) <= 1)
    return { direction: liftToSphere(geometry, point), value: top.value, clamped: false }
  if (rank === 1) {
    const end = scale(axes[0], clamp(dot(point, axes[0]), -1, 1))
    return { direction: end, value: beam.at(end), clamped: true }
  }
  return { ...refineOnRim(beam, point, axes[2], steps[0]), reach: norm(point) }
}

/** The top along the great circle about `pole`, near a point in its plane. */
function refineOnRim(beam: Pick<Beam, 'at'>, point: Vec3, pole: Vec3, step: number): Lobe {
  const outward = normalize(point)
  const along = cross(pole, outward)
  const onRim = (x: number): Vec3 => normalize(addScaled(outward, along, x * step))
  const rim = climb((x) => beam.at(onRim(x)), 1)
  return { direction: onRim(rim.x), value: rim.value, clamped: true }
}

/** The best that a lobe below the horizon can do above it. For a nearly flat array, that is almost as good. */
export function refineAbove(
  beam: Pick<Beam, 'at' | 'geometry'>,
  { direction: [east, north, up] }: Lobe,
  steps: Vec3,
): Lobe {
  const mirrored = refineLobe(beam, [east, north, -up], steps)
  return mirrored.direction[2] >= 0 ? mirrored : refineOnRim(beam, [east || 1e-9, north, 0], UP, steps[0])
}
