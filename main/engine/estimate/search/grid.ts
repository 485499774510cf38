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
  /** Made on first use: every element's plane-wave phasor for every point, laid out for `addBeam`, and room for a beam. */
  tables(): { steering: Float32Array; values: Float32Array }
}

/** The RMS phase change across the array between neighbours. Half a step along both axes costs 12% of a peak. */
const STEP_RAD = 0.7
const LARGEST_STEP = 0.25
const MOST_POINTS = 400_000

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

function build(geometry: Geometry, frequencyHz: number, fineness: number): Grid {
  const { spreadsS, rank, leadsS } = geometry
  const along = (axis: number): number =>
    Math.min(LARGEST_STEP, STEP_RAD / (TURN * frequencyHz * spreadsS[axis])) / fineness
  const steps: Vec3 = rank === 3 ? [along(0), along(0), along(0)] : [along(0), along(1), 1]
  const count = Math.ceil(((rank === 3 ? 4 : 1) * Math.PI) / (steps[0] * steps[1]))
  if (count > MOST_POINTS) {
    throw new DiagnosticError({ code: 'array-too-wide', wavelengths: 2 * spreadsS[0] * frequencyHz })
  }
  const points = rank === 3 ? fibonacciSphere(count) : lattice(geometry, steps)
  let made: ReturnType<Grid['tables']> | undefined
  const tables: Grid['tables'] = () => {
    if (made) return made
    const table = new Float32Array(8 * Math.ceil(points.length / 4) * leadsS.length)
    for (let p = 0; p < points.length; p++) {
      for (let i = 0; i < leadsS.length; i++) {
        const phase = TURN * frequencyHz * dot(leadsS[i], points[p])
        const at = 8 * ((p >> 2) * leadsS.length + i) + (p & 3)
        table[at] = Math.cos(phase)
        table[at + 4] = Math.sin(phase)
      }
    }
    made = { steering: table, values: new Float32Array(points.length) }
    return made
  }
  return { points, steps, tables }
}

const grids = new WeakMap<Geometry, Map<string, Grid>>()

/** Frequencies so close that no phase differs by more than about 0.05 rad share a grid. */
export function gridFor(geometry: Geometry, frequencyHz: number, fineness = 1): Grid {
  const bucketHz = 0.05 / (TURN * geometry.spreadsS[0])
  const bucket = Math.max(1, Math.round(frequencyHz / bucketHz))
  const known = grids.get(geometry) ?? new Map<string, Grid>()
  if (known.size > 64) known.clear()
  grids.set(geometry, known)
  const key = `${bucket} ${fineness}`
  if (!known.has(key)) known.set(key, build(geometry, bucket * bucketHz, fineness))
  return known.get(key) as Grid
}
