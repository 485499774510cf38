import { TURN, toDegrees, toRadians } from './angles'

/** East, north, up. */
export type Vec3 = [number, number, number]

export const UP: Vec3 = [0, 0, 1]

export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
export const norm = (a: Vec3): number => Math.sqrt(dot(a, a))
export const scale = (a: Vec3, by: number): Vec3 => [a[0] * by, a[1] * by, a[2] * by]
export const addScaled = (a: Vec3, b: Vec3, by: number): Vec3 => [a[0] + b[0] * by, a[1] + b[1] * by, a[2] + b[2] * by]
export const subtract = (a: Vec3, b: Vec3): Vec3 => addScaled(a, b, -1)
export const normalize = (a: Vec3): Vec3 => scale(a, 1 / norm(a))
export const cross = (a: Vec3, b: Vec3): Vec3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
]

export interface Angles {
  /** Where the signal comes from, clockwise from true north, 0 to below 360. */
  azimuthDeg: number
  elevationDeg: number
}

export function toDirection({ azimuthDeg, elevationDeg }: Angles): Vec3 {
  const azimuth = toRadians(azimuthDeg)
  const elevation = toRadians(elevationDeg)
  return [Math.cos(elevation) * Math.sin(azimuth), Math.cos(elevation) * Math.cos(azimuth), Math.sin(elevation)]
}

export function toAngles([east, north, up]: Vec3): Angles {
  return {
    azimuthDeg: toDegrees(Math.atan2(east, north) + TURN) % 360,
    elevationDeg: toDegrees(Math.atan2(up, Math.hypot(east, north))),
  }
}

/** Unit vectors along which azimuth and elevation grow. */
export function tangents(direction: Vec3): [Vec3, Vec3] {
  const horizontal = Math.sqrt(direction[0] ** 2 + direction[1] ** 2)
  const clockwise: Vec3 = horizontal > 1e-12 ? [direction[1] / horizontal, -direction[0] / horizontal, 0] : [1, 0, 0]
  return [clockwise, cross(clockwise, direction)]
}

export const separationRad = (a: Vec3, b: Vec3): number => 2 * Math.asin(Math.min(1, norm(subtract(a, b)) / 2))

/** A symmetric 3 × 3 matrix, by rows. */
export type Mat3 = [Vec3, Vec3, Vec3]

export const quadratic = (m: Mat3, a: Vec3, b: Vec3 = a): number =>
  a[0] * dot(m[0], b) + a[1] * dot(m[1], b) + a[2] * dot(m[2], b)

export const scaleMatrix = (m: Mat3, by: number): Mat3 => [scale(m[0], by), scale(m[1], by), scale(m[2], by)]

/** Σ wᵢ·vᵢ·vᵢᵀ, with each vector taken from an origin. */
export function outerSum(vectors: readonly Vec3[], weights: ArrayLike<number>, origin: Vec3 = [0, 0, 0]): Mat3 {
  let xx = 0
  let xy = 0
  let xz = 0
  let yy = 0
  let yz = 0
  let zz = 0
  for (let i = 0; i < vectors.length; i++) {
    const x = vectors[i][0] - origin[0]
    const y = vectors[i][1] - origin[1]
    const z = vectors[i][2] - origin[2]
    const weight = weights[i]
    xx += weight * x * x
    xy += weight * x * y
    xz += weight * x * z
    yy += weight * y * y
    yz += weight * y * z
    zz += weight * z * z
  }
  return [
    [xx, xy, xz],
    [xy, yy, yz],
    [xz, yz, zz],
  ]
}

/** The weighted second moment of points about their weighted mean. */
export function scatter(points: readonly Vec3[], weights: ArrayLike<number>): Mat3 {
  let total = 0
  const sum: Vec3 = [0, 0, 0]
  for (let i = 0; i < points.length; i++) {
    total += weights[i]
    for (let k = 0; k < 3; k++) sum[k] += weights[i] * points[i][k]
  }
  return outerSum(points, weights, scale(sum, 1 / (total || 1)))
}

export const apply = (m: Mat3, v: Vec3): Vec3 => [dot(m[0], v), dot(m[1], v), dot(m[2], v)]

export function invert([a, b, c]: Mat3): Mat3 {
  return scaleMatrix([cross(b, c), cross(c, a), cross(a, b)], 1 / dot(a, cross(b, c)))
}

/** The information left when two independent errors add: (A⁻¹ + B⁻¹)⁻¹, also where both are flat along an axis. */
export function parallelSum(a: Mat3, b: Mat3): Mat3 {
  const total = a.map((row, i) => addScaled(row, b[i], 1)) as Mat3
  const ridge = 1e-9 * (total[0][0] + total[1][1] + total[2][2]) || 1
  for (let i = 0; i < 3; i++) total[i][i] += ridge
  const inverse = invert(total)
  return a.map((row) => apply(b, apply(inverse, row))) as Mat3
}
