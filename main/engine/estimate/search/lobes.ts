import { addScaled, dot, normalize, subtract, type Vec3 } from '../../core/vector'
import type { Beam } from './beam'
import { type Grid, gridFor } from './grid'
import { type Lobe, refineAbove, refineLobe } from './refine'

export interface SearchOptions {
  /** Given the lobes so far, best first, the value below which no other matters. */
  floor(found: Lobe[]): number
  /** Divides the grid's spacing, for beams whose peaks lie closer than a lobe's width. */
  fineness?: number
  refine?: typeof refineLobe
  /** More places to climb from, for peaks that share a ridge too narrow for the grid. */
  seeds?: Vec3[]
}

/** A grid point this far below a value may still lie beside a peak that reaches it. */
const GRID_LOSS = 0.8
const MOST_POINTS = 1000
const MOST_LOBES = 40

function stepsApart({ geometry }: Beam, { steps }: Grid, a: Vec3, b: Vec3): number {
  const gap = subtract(a, b)
  let total = 0
  for (let axis = 0; axis < geometry.rank; axis++) total += (dot(gap, geometry.axes[axis]) / steps[axis]) ** 2
  return Math.sqrt(total)
}

/** Two climbs along one ridge stop short of each other, but with no dip between them. */
function isSameLobe(beam: Beam, grid: Grid, a: Lobe, b: Lobe): boolean {
  const apart = stepsApart(beam, grid, a.direction, b.direction)
  if (apart < 0.1 || apart > 3) return apart < 0.1
  const between = addScaled(a.direction, subtract(b.direction, a.direction), 0.5)
  return beam.at(beam.geometry.rank === 3 ? normalize(between) : between) >= Math.min(a.value, b.value)
}

/** The peaks of a beam over every direction, best first. */
export function findLobes(beam: Beam, { floor, fineness, refine = refineLobe, seeds = [] }: SearchOptions): Lobe[] {
  const grid = gridFor(beam.geometry, beam.frequencyHz, fineness)
  const values = beam.over(grid)
  let best = 0
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i
  const lobes = [refine(beam, grid.points[best], grid.steps)]

  const climbFrom = (point: Vec3): void => {
    const lobe = refine(beam, point, grid.steps)
    if (lobes.some((other) => isSameLobe(beam, grid, lobe, other))) return
    lobes.push(lobe)
    lobes.sort((a, b) => b.value - a.value)
  }
  // The climb works in the cosines along the array's own line or plane.
  const unseen = beam.geometry.axes.slice(beam.geometry.rank)
  for (const seed of seeds) climbFrom(unseen.reduce((point, axis) => addScaled(point, axis, -dot(point, axis)), seed))

  const least = GRID_LOSS * floor(lobes)
  const high: number[] = []
  for (let i = 0; i < values.length; i++) if (values[i] >= least && i !== best) high.push(i)
  high.sort((a, b) => values[b] - values[a])
  const higher = [grid.points[best]]
  for (const index of high.slice(0, MOST_POINTS * (fineness ?? 1))) {
    if (lobes.length >= MOST_LOBES || values[index] < GRID_LOSS * floor(lobes)) break
    const point = grid.points[index]
    const isPeak = !higher.some((other) => stepsApart(beam, grid, point, other) < 1.6)
    higher.push(point)
    if (isPeak) climbFrom(point)
  }
  for (const below of beam.geometry.rank === 3 ? lobes.filter((lobe) => lobe.direction[2] < 0) : []) {
    const lobe = refineAbove(beam, below, grid.steps)
    if (!lobes.some((other) => other.direction[2] >= 0 && isSameLobe(beam, grid, lobe, other))) lobes.push(lobe)
  }
  return lobes.sort((a, b) => b.value - a.value)
}
