// The bearings of one signal, from many blocks, as running sums.
import type { Flag } from '../../core/flags'
import { chiSquareLimit } from '../../core/kernels/shared'
import {
  addScaled,
  dot,
  type Mat3,
  norm,
  normalize,
  outerSum,
  parallelSum,
  quadratic,
  scale,
  scaleMatrix,
  subtract,
  type Vec3,
} from '../../core/vector'
import type { Bearing } from '../../estimate/bearing'

export interface Pooled {
  /** The one that counts most. */
  best: Bearing
  /** The strongest shows best how far the waves are from plane, which misleads the faint ones as much. */
  loudest: Bearing
  count: number
  /** Each bearing's weight is the trace of its information. These are Σ w, Σ w², Σ w·u and Σ w·u·uᵀ. */
  weight: number
  squares: number
  directions: Vec3
  spread: Mat3
  information: Mat3
  /** Σ w²·variance of the errors that noise made, and Σ w·deviation of those that every block may share. */
  independent: number
  shared: number
  snr: number
  /** The weight of the bearings that carry each. */
  flags: Partial<Record<Flag, number>>
}

const traceOf = (m: Mat3): number => m[0][0] + m[1][1] + m[2][2]
const addMatrices = (a: Mat3, b: Mat3, by = 1): Mat3 => a.map((row, i) => addScaled(row, b[i], by)) as Mat3

/** By how much its rivals widen a bearing's variance. A sharp lobe among many says little. */
const doubtOf = ({ rivals, direction, information }: Bearing): number =>
  rivals.reduce((total, rival) => total + rival.odds * quadratic(information, subtract(rival.direction, direction)), 1)

const weightOf = (bearing: Bearing): number => traceOf(bearing.information) / doubtOf(bearing)

/** `isShared`: its whole error may be the same in every block, as an echo's is. */
export function poolOf(bearing: Bearing, isShared: boolean): Pooled {
  const { direction, misfit, snr } = bearing
  const information = scaleMatrix(bearing.information, 1 / doubtOf(bearing))
  const weight = traceOf(information) || Number.EPSILON
  const noiseShare = isShared ? 0 : 1 / misfit / doubtOf(bearing)
  return {
    best: bearing,
    loudest: bearing,
    count: 1,
    weight,
    squares: weight ** 2,
    directions: scale(direction, weight),
    spread: outerSum([direction], [weight]),
    information,
    independent: weight * noiseShare,
    shared: Math.sqrt(weight * (1 - noiseShare)),
    snr,
    flags: Object.fromEntries(bearing.flags.map((flag) => [flag, weight])),
  }
}

export function joinPools(a: Pooled, b: Pooled): Pooled {
  const flags = { ...a.flags }
  for (const [flag, weight] of Object.entries(b.flags) as [Flag, number][]) flags[flag] = (flags[flag] ?? 0) + weight
  return {
    best: weightOf(a.best) >= weightOf(b.best) ? a.best : b.best,
    loudest: a.loudest.snr >= b.loudest.snr ? a.loudest : b.loudest,
    count: a.count + b.count,
    weight: a.weight + b.weight,
    squares: a.squares + b.squares,
    directions: addScaled(a.directions, b.directions, 1),
    spread: addMatrices(a.spread, b.spread),
    information: addMatrices(a.information, b.information),
    independent: a.independent + b.independent,
    shared: a.shared + b.shared,
    snr: a.snr + b.snr,
    flags,
  }
}

/** The same bearings with all their directions at one of the best one's rivals. */
export const movedTo = (pool: Pooled, direction: Vec3): Pooled => ({
  ...pool,
  best: { ...pool.best, direction },
  directions: scale(direction, pool.weight),
  spread: outerSum([direction], [pool.weight]),
})

/** Errors are Gaussian in the cosines that the array measures, so those are averaged and the rest follows from them. */
function meanDirection({ best, directions, weight }: Pooled): Vec3 {
  const mean = scale(directions, 1 / weight)
  const { axes, rank } = best.geometry
  const measured = axes.slice(0, rank).reduce<Vec3>((total, axis) => addScaled(total, axis, dot(mean, axis)), [0, 0, 0])
  const rest = addScaled(mean, measured, -1)
  if (norm(rest) < 1e-9) return norm(mean) > 0 ? normalize(mean) : best.direction
  return addScaled(measured, normalize(rest), Math.sqrt(Math.max(0, 1 - dot(measured, measured))))
}

/** Chance passes for motion in one signal of 30,000. */
const MOTION_SIGMAS = 4

/**
 * The mean. Its error bars allow for what does not average away, and for scatter that the blocks' own do not explain.
 * If the source strays further than `isFar` allows, they span its path.
 */
export function meanOf(pool: Pooled, isFar: (spread: Mat3) => boolean): Bearing {
  const { best, loudest, weight, count, information } = pool
  const mean = scale(pool.directions, 1 / weight)
  const spread = addMatrices(scaleMatrix(pool.spread, 1 / weight), outerSum([mean], [1]), -1)
  const chiSquare = information.reduce((total, row, i) => total + dot(row, spread[i]), 0)
  const dimensions = Math.max(1, Math.min(2, best.geometry.rank))
  const freedom = dimensions * (count - 1)
  const isScattered = (sigmas: number): boolean => count > 1 && chiSquare > chiSquareLimit(freedom, sigmas)
  const independentBlocks = weight ** 2 / pool.squares
  const byScatter = isScattered(2) ? chiSquare / dimensions / Math.max(1, independentBlocks - 1) : 0
  const byMisfit = loudest.flags.includes('poor-fit') ? weight / traceOf(loudest.information) : 0
  const widening = Math.max((pool.independent + pool.shared ** 2) / weight, byScatter, byMisfit)
  const flags = (Object.keys(pool.flags) as Flag[]).filter(
    (flag) => (pool.flags[flag] ?? 0) > weight / 2 || (flag === 'poor-fit' && byMisfit > 0),
  )
  const steady: Bearing = {
    ...best,
    direction: meanDirection(pool),
    // Rivals that stay are counted again in the row's own error bars.
    information: scaleMatrix(information, (flags.includes('rival-lobe') ? doubtOf(best) : 1) / widening),
    misfit: widening,
    rivals: flags.includes('rival-lobe') ? best.rivals : [],
    flags,
    snr: pool.snr,
  }
  if (!isScattered(MOTION_SIGMAS) || !isFar(spread)) return steady
  const { axes } = best.geometry
  const alongPath = outerSum(
    axes,
    axes.map((axis) => 1 / Math.max(1e-12, quadratic(spread, axis))),
  )
  return { ...steady, information: parallelSum(steady.information, alongPath), flags: [...flags, 'moving'] }
}
