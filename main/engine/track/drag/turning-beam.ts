// The beam of a vector of which one part turns in phase. Over a grid it is a sinusoid of that turn at every point, so
// the whole sky is searched anew with two multiplications for each.
import type { Geometry } from '../../array/geometry'
import { steeringVector } from '../../array/manifold'
import type { Phasors } from '../../core/phasors'
import { dot, type Vec3 } from '../../core/vector'
import { GRID_LOSS, gridFor, NEIGHBOUR_STEPS, stepsApart } from '../../estimate/search/grid'
import { type Lobe, refineAbove } from '../../estimate/search/refine'
import { climbLobe, type VectorBeam, withValues } from './climb'

/** The search's grid at one frequency. */
export interface Sky {
  points: Vec3[]
  steps: Vec3
  waves: Phasors[]
  neighbours: number[][]
  /** Room for a beam's values. */
  values: Float32Array
}

/** In grid steps: climbs that end so close have met. */
const MET_STEPS = 0.3

export function skyOf(geometry: Geometry, frequencyHz: number): Sky {
  const { points, steps } = gridFor(geometry, frequencyHz)
  const along = points.map((point) => dot(point, geometry.axes[0]) / steps[0])
  const order = [...points.keys()].sort((a, b) => along[a] - along[b])
  const neighbours = points.map((): number[] => [])
  order.forEach((a, place) => {
    for (let next = place + 1; along[order[next]] - along[a] < NEIGHBOUR_STEPS; next++) {
      if (stepsApart(geometry, steps, points[a], points[order[next]]) > NEIGHBOUR_STEPS) continue
      neighbours[a].push(order[next])
      neighbours[order[next]].push(a)
    }
  })
  const waves = points.map((point) => steeringVector(geometry, frequencyHz, point))
  return { points, steps, waves, neighbours, values: new Float32Array(points.length) }
}

export interface TurningBeam extends VectorBeam {
  sky: Sky
  still: Phasors
  turning: Phasors
  /** For each point, the beam's mean and its parts in the turn's cosine and sine. */
  sinusoids: Float32Array
}

export function turningBeam(geometry: Geometry, frequencyHz: number, sky: Sky, still: Phasors, turning: Phasors) {
  const sinusoids = new Float32Array(3 * sky.points.length)
  for (let point = 0; point < sky.waves.length; point++) {
    const wave = sky.waves[point]
    let re = 0
    let im = 0
    let turnRe = 0
    let turnIm = 0
    for (let i = 0; i < wave.length; i += 2) {
      re += wave[i] * still[i] + wave[i + 1] * still[i + 1]
      im += wave[i] * still[i + 1] - wave[i + 1] * still[i]
      turnRe += wave[i] * turning[i] + wave[i + 1] * turning[i + 1]
      turnIm += wave[i] * turning[i + 1] - wave[i + 1] * turning[i]
    }
    sinusoids[3 * point] = re * re + im * im + turnRe * turnRe + turnIm * turnIm
    sinusoids[3 * point + 1] = 2 * (re * turnRe + im * turnIm)
    sinusoids[3 * point + 2] = 2 * (im * turnRe - re * turnIm)
  }
  const vector = new Float64Array(still.length)
  return { geometry, frequencyHz, vector, sky, still, turning, sinusoids } satisfies TurningBeam
}

/** Sets the beam's vector, and its sky's values. Returns the highest point. */
function turn({ vector, still, turning, sinusoids, sky: { values } }: TurningBeam, turnRad: number): number {
  const cos = Math.cos(turnRad)
  const sin = Math.sin(turnRad)
  for (let i = 0; i < vector.length; i += 2) {
    vector[i] = still[i] + turning[i] * cos - turning[i + 1] * sin
    vector[i + 1] = still[i + 1] + turning[i] * sin + turning[i + 1] * cos
  }
  let best = 0
  let most = 0
  for (let point = 0; point < values.length; point++) {
    const value = sinusoids[3 * point] + sinusoids[3 * point + 1] * cos + sinusoids[3 * point + 2] * sin
    values[point] = value
    if (value <= most) continue
    most = value
    best = point
  }
  return best
}

function peaksAbove({ values, neighbours }: Sky, least: number): number[] {
  const peaks: number[] = []
  for (let point = 0; point < values.length; point++) {
    if (values[point] < least) continue
    const around = neighbours[point]
    let k = 0
    while (k < around.length && values[around[k]] <= values[point]) k++
    if (k === around.length) peaks.push(point)
  }
  return peaks.sort((a, b) => values[b] - values[a])
}

/**
 * The lobes after a turn, best first. `floorOf` the best is the value below which no other matters. Once `enough` reach
 * that, only one that might be the best is still climbed.
 */
export function lobesAfter(beam: TurningBeam, turnRad: number, floorOf: (best: Lobe) => number, enough: number) {
  const { geometry, sky } = beam
  const { points, steps, values } = sky
  const highest = turn(beam, turnRad)
  const lobes = [climbLobe(beam, points[highest], steps)]
  let floor = floorOf(lobes[0])
  const add = (lobe: Lobe): void => {
    if (lobes.some((other) => stepsApart(geometry, steps, lobe.direction, other.direction) < MET_STEPS)) return
    if (lobe.value > lobes[0].value) floor = floorOf(lobe)
    lobes.push(lobe)
    lobes.sort((a, b) => b.value - a.value)
  }
  for (const peak of peaksAbove(sky, GRID_LOSS * floor)) {
    // Of a solid array's lobes, those below the horizon may not count.
    const hasEnough = geometry.rank < 3 && lobes[enough - 1]?.value > floor
    if (values[peak] < GRID_LOSS * (hasEnough ? lobes[0].value : floor)) break
    if (peak === highest) continue
    const least = hasEnough ? lobes[0].value : floor
    const lobe = climbLobe(beam, points[peak], steps, least)
    if (lobe.value > least) add(lobe)
  }
  if (geometry.rank < 3) return lobes
  for (const below of lobes.filter(({ direction, value }) => direction[2] < 0 && value > floor)) {
    const above = refineAbove(withValues(beam), below, steps)
    const isNew = ({ direction }: Lobe): boolean =>
      direction[2] < 0 || stepsApart(geometry, steps, above.direction, direction) > MET_STEPS
    if (lobes.every(isNew)) lobes.push(above)
  }
  return lobes.sort((a, b) => b.value - a.value)
}
