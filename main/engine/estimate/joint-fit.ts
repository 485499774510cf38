// Several waves at once: Gauss-Newton on what they leave unexplained, with their amplitudes projected out (Kaufman,
// 1975). Its normal matrix is the Fisher information of Stoica and Nehorai (1989).

import { inverse, Matrix, solve } from 'ml-matrix'
import type { Geometry } from '../array/geometry'
import { firstFree, kernels, listAt, putDoubles } from '../core/kernels/wasm'
import { sum } from '../core/statistics'
import { addScaled, type Mat3, norm, normalize, scale, tangents, type Vec3 } from '../core/vector'
import { stepsFor } from './search/grid'
import type { Reception } from './snapshots'
import { highestHzOf } from './terms'
import type { GainPrior } from './waves'
import { residualOf, type Waves, withWaves } from './waves'

/** A larger array tells sources apart well enough with its gains as measured, and solving them costs its size cubed. */
const MOST_SOLVED_GAINS = 16
const MOST_STEPS = 20
/** Noise may carry a source on the horizon this far beyond it, in direction cosines. */
const FARTHEST = 1.2

const freeAxes = ({ rank, axes }: Geometry, point: Vec3): Vec3[] => (rank === 3 ? tangents(point) : axes.slice(0, rank))

const solvedGains = ({ geometry, count }: Reception): number[] =>
  count > MOST_SOLVED_GAINS ? [] : [...geometry.active.keys()].filter((i) => geometry.active[i])

/** The unknowns are each source's moves along its `axes`, and then the gains. */
function normalEquations(reception: Reception, waves: Waves, axes: Vec3[][]): { matrix: Matrix; pull: number[] } {
  const elements = solvedGains(reception)
  const prior = waves.prior as GainPrior
  const moves: number[] = []
  for (const [source, own] of axes.entries()) for (const axis of own) moves.push(source, ...axis)
  const first = moves.length / 4
  const size = first + elements.length
  const { matrix, pull } = withWaves(reception, waves, (terms, own) => {
    const out = kernels.normalEquations(
      terms,
      own,
      putDoubles(moves),
      first,
      putDoubles(elements),
      elements.length,
      firstFree(),
    )
    return {
      matrix: Matrix.from1DArray(size, size, listAt(out, size * size)),
      pull: listAt(out + 8 * size * size, size),
    }
  })
  elements.forEach((i, k) => {
    matrix.set(first + k, first + k, matrix.get(first + k, first + k) + (prior.sd * prior.gains[i]) ** -2)
  })
  // Two sources in one place leave it singular.
  for (let a = 0; a < size; a++) matrix.set(a, a, matrix.get(a, a) * (1 + 1e-9) + 1e-9)
  return { matrix, pull }
}

/** The waves near `start` that explain the most. */
export function refineJointly(reception: Reception, start: Waves): Waves {
  const { geometry, snapshots } = reception
  const elements = solvedGains(reception)
  const prior = start.prior as GainPrior
  const [reach] = stepsFor(geometry, highestHzOf(snapshots))
  const offsOf = ({ gains }: Waves): number[] => elements.map((i) => (gains[i] / prior.gains[i] - 1) / prior.sd)
  const costOf = (waves: Waves): number => residualOf(reception, waves) + sum(offsOf(waves).map((off) => off ** 2)) / 2
  let waves = start
  let cost = costOf(waves)
  for (let count = 0; count < MOST_STEPS; count++) {
    const axes = waves.points.map((point) => freeAxes(geometry, point))
    const { matrix, pull } = normalEquations(reception, waves, axes)
    const first = axes.flat().length
    offsOf(waves).forEach((off, k) => {
      pull[first + k] -= off / (prior.sd * prior.gains[elements[k]])
    })
    const step = solve(matrix, Matrix.columnVector(pull)).to1DArray()
    const from = waves
    const moved = (fraction: number): Waves => ({
      ...from,
      points: from.points.map((point, s) => {
        const to = axes[s].reduce((at, axis, a) => addScaled(at, axis, fraction * step[s * axes[s].length + a]), point)
        return geometry.rank === 3 ? normalize(to) : scale(to, Math.min(1, FARTHEST / norm(to)))
      }),
      gains: from.gains.map((gain, i) =>
        Math.max(gain / 2, gain + fraction * (step[first + elements.indexOf(i)] ?? 0) * Number(elements.includes(i))),
      ),
    })
    const before = cost
    for (
      let fraction = Math.min(1, reach / Math.max(...step.slice(0, first).map(Math.abs))), tries = 0;
      tries < 4;
      tries++, fraction /= 4
    ) {
      const next = moved(fraction)
      const nextCost = costOf(next)
      if (!(nextCost < cost)) continue
      ;[waves, cost] = [next, nextCost]
      break
    }
    // A gain of under a hundredth of the log-likelihood's unit, or of the misfit, moves nothing by a deviation.
    if (before - cost < 0.01 * Math.max(Math.min(...waves.weights), cost / 100)) break
  }
  return waves
}

const COMPASS: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
]

/** The information about one source's three cosines, when the others' directions and the gains are unknown too. */
export function marginalInformation(reception: Reception, waves: Waves, source: number): Mat3 {
  const axes = waves.points.map((point, s) => (s === source ? COMPASS : freeAxes(reception.geometry, point)))
  const { matrix } = normalEquations(reception, waves, axes)
  const own = [0, 1, 2].map((k) => axes.slice(0, source).flat().length + k)
  const rest = [...Array(matrix.rows).keys()].filter((k) => !own.includes(k))
  if (rest.length === 0) return matrix.to2DArray() as Mat3
  const shared = matrix.selection(own, rest)
  const lost = shared.mmul(inverse(matrix.selection(rest, rest))).mmul(shared.transpose())
  return matrix.selection(own, own).sub(lost).to2DArray() as Mat3
}
