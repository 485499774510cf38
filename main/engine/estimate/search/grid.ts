import type { Geometry } from '../../array/geometry'
import { TURN } from '../../core/angles'
import { DiagnosticError } from '../../core/diagnostics'
import { addScaled, dot, scale, type Vec3 } from '../../core/vector'

/** Trial directions, close enough that no lobe of the beam falls between them. */
export interface Grid {
  /** For a line or a plane, only the part of each direction that lies in it. */
  points: Vec3[]
  /** The spacing along each principal axis, in direction cosines. */
  steps: Vec3
  /** The points again, laid out for the kernel `beamOver`. */
  coordinates: Float32Array
  /** The last point is opposite the first, and so on inward. */
  isMirrored: boolean
}

/** The RMS phase change across the array between neighbours. Half a step along both axes costs 12% of a peak. */
const STEP_RAD = 0.7
/** However small the array, a climb starts within about 10° of its end. */
const LARGEST_STEP = 0.25
/** With 64 elements, searching so many takes about a tenth of a second at each frequency. */
const MOST_POINTS = 400_000
/** Grids are made for frequencies a ninth apart, which wastes about a tenth of their points. */
const GRIDS_PER_OCTAVE = 6

/** A grid point with this share of a value may still lie beside a peak that reaches it. */
export const GRID_LOSS = 0.64
/** A point's diagonal neighbour is √2 steps away. */
export const NEIGHBOUR_STEPS = 1.6

export function stepsApart({ axes, rank }: Geometry, steps: Vec3, a: Vec3, b: Vec3): number {
  let total = 0
  for (let axis = 0; axis < rank; axis++) total += ((dot(a, axes[axis]) - dot(b, axes[axis])) / steps[axis]) ** 2
  return Math.sqrt(total)
}

function lattice({ axes, rank }: Geometry, steps: Vec3): Vec3[] {
  const points: Vec3[] = []
  const reach = [Math.ceil(1 / steps[0]), rank > 1 ? Math.ceil(1 / steps[1]) : 0]
  for (let i = -reach[0]; i <= reach[0]; i++) {
    for (let j = -reach[1]; j <= reach[1]; j++) {
      const nearest = [Math.max(0, Math.abs(i) - 0.5) * steps[0], Math.max(0, Math.abs(j) - 0.5) * steps[1]]
      if (Math.hypot(...nearest) <= 1) points.push(addScaled(scale(axes[0], i * steps[0]), axes[1], j * steps[1]))
    }
  }
  return points
}

function fibonacciSphere(count: number): Vec3[] {
  return Array.from({ length: count }, (_, i) => {
    const up = 1 - (2 * i + 1) / count
    const angle = Math.PI * (3 - Math.sqrt(5)) * i
    return [Math.sqrt(1 - up ** 2) * Math.sin(angle), Math.sqrt(1 - up ** 2) * Math.cos(angle), up]
  })
}

function coordinatesOf(points: Vec3[]): Float32Array {
  const coordinates = new Float32Array(12 * Math.ceil(points.length / 4))
  for (let p = 0; p < points.length; p++)
    for (let axis = 0; axis < 3; axis++) coordinates[12 * (p >> 2) + 4 * axis + (p & 3)] = points[p][axis]
  return coordinates
}

/** The spacing, in direction cosines, over which a beam at this frequency changes little. */
export function stepsFor({ spreadsS, rank }: Geometry, frequencyHz: number, fineness = 1): Vec3 {
  const along = (axis: number): number =>
    Math.min(LARGEST_STEP, STEP_RAD / (TURN * frequencyHz * spreadsS[axis])) / fineness
  return rank === 3 ? [along(0), along(0), along(0)] : [along(0), along(1), 1]
}

function build(geometry: Geometry, highestHz: number, fineness: number): Grid {
  const { spreadsS, rank } = geometry
  const steps = stepsFor(geometry, highestHz, fineness)
  const count = Math.ceil(((rank === 3 ? 4 : 1) * Math.PI) / (steps[0] * steps[1]))
  if (count > MOST_POINTS)
    throw new DiagnosticError({ code: 'array-too-wide', wavelengths: 2 * spreadsS[0] * highestHz })
  const points = rank === 3 ? fibonacciSphere(count) : lattice(geometry, steps)
  return { points, steps, coordinates: coordinatesOf(points), isMirrored: rank < 3 }
}

/** A track's top frequency moves among a few neighbouring grids. */
const MOST_GRIDS = 4
const grids = new WeakMap<Geometry, Map<string, Grid>>()

/** A grid that is fine enough up to some frequency. */
export function gridFor(geometry: Geometry, highestHz: number, fineness = 1): Grid {
  const level = Math.ceil(GRIDS_PER_OCTAVE * Math.log2(highestHz))
  const known = grids.get(geometry) ?? new Map<string, Grid>()
  grids.set(geometry, known)
  const key = `${level} ${fineness}`
  if (!known.has(key)) {
    if (known.size >= MOST_GRIDS) known.clear()
    known.set(key, build(geometry, 2 ** (level / GRIDS_PER_OCTAVE), fineness))
  }
  return known.get(key) as Grid
}
