import type { Sector } from '../../array/sector'
import { clampToSector } from '../../array/sector'
import { indexOfLargest, indicesAbove } from '../../core/scan'
import { addScaled, normalize, subtract, toAngles, toDirection, type Vec3 } from '../../core/vector'
import type { Beam } from './beam'
import { GRID_LOSS, type Grid, gridFor, NEIGHBOUR_STEPS, stepsApart } from './grid'
import { type Lobe, liftToSphere, refineAbove, refineLobe } from './refine'

export interface SearchOptions {
  /** Given the lobes so far, best first, the value below which no other matters. */
  floor(found: Lobe[]): number
  /** Divides the grid's spacing, for beams whose peaks lie closer than a lobe's width. */
  fineness?: number
  refine?: typeof refineLobe
  /** Its lobes are climbed first, so that they are among those kept however many there are. */
  sector?: Sector
}

/** With more rivals than this a row is useless whichever they are, so the search stops. Each has some 25 points. */
const MOST_LOBES = 40
const MOST_POINTS = 25 * MOST_LOBES
/** In grid steps: climbs that end so close have met, and those so far apart have not. */
const MET_STEPS = 0.1
const APART_STEPS = 3

/** Two climbs along one ridge stop short of each other, but with no dip between them. */
function isSameLobe(beam: Beam, grid: Grid, a: Lobe, b: Lobe): boolean {
  const apart = stepsApart(beam.geometry, grid.steps, a.direction, b.direction)
  if (apart < MET_STEPS || apart > APART_STEPS) return apart < MET_STEPS
  const between = addScaled(a.direction, subtract(b.direction, a.direction), 0.5)
  return beam.at(beam.geometry.rank === 3 ? normalize(between) : between) >= Math.min(a.value, b.value)
}

function isNearSector(sector: Sector, beam: Beam, grid: Grid, point: Vec3): boolean {
  const nearest = toDirection(clampToSector(sector, toAngles(liftToSphere(beam.geometry, point))))
  return stepsApart(beam.geometry, grid.steps, point, nearest) < NEIGHBOUR_STEPS
}

/** The peaks of a beam over every direction, best first. */
export function findLobes(beam: Beam, { floor, fineness, refine = refineLobe, sector }: SearchOptions): Lobe[] {
  const grid = gridFor(beam.geometry, beam.highestHz, fineness)
  const values = beam.over(grid)
  const best = indexOfLargest(values)
  const lobes = [refine(beam, grid.points[best], grid.steps)]

  const climbFrom = (point: Vec3): void => {
    const lobe = refine(beam, point, grid.steps)
    if (lobes.some((other) => isSameLobe(beam, grid, lobe, other))) return
    lobes.push(lobe)
    lobes.sort((a, b) => b.value - a.value)
  }
  const high = indicesAbove(values, GRID_LOSS * floor(lobes)).filter((index) => index !== best)
  const isWanted = new Set(sector && high.filter((i) => isNearSector(sector, beam, grid, grid.points[i])))
  high.sort((a, b) => values[b] - values[a])
  if (sector) high.sort((a, b) => Number(isWanted.has(b)) - Number(isWanted.has(a)))
  const higher = [grid.points[best]]
  for (const index of high.slice(0, MOST_POINTS * (fineness ?? 1))) {
    if (lobes.length >= MOST_LOBES) break
    if (values[index] < GRID_LOSS * floor(lobes)) continue
    const point = grid.points[index]
    const isPeak = !higher.some((other) => stepsApart(beam.geometry, grid.steps, point, other) < NEIGHBOUR_STEPS)
    higher.push(point)
    if (isPeak) climbFrom(point)
  }
  for (const below of beam.geometry.rank === 3 ? lobes.filter((lobe) => lobe.direction[2] < 0) : []) {
    const lobe = refineAbove(beam, below, grid.steps)
    if (!lobes.some((other) => other.direction[2] >= 0 && isSameLobe(beam, grid, lobe, other))) lobes.push(lobe)
  }
  return lobes.sort((a, b) => b.value - a.value)
}
