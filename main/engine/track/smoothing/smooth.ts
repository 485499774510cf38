import type { Manifold } from '../../array/manifold'
import type { Motion } from '../../array/motion'
import { gapsWithin, lostSecondsIn } from '../../core/gaps'
import { addScaled, norm, parallelSum, scale, scaleMatrix } from '../../core/vector'
import { centreOf, type Windows } from '../../core/windows'
import { type Bearing, isDoubtful } from '../../estimate/bearing'
import type { Signature } from '../../estimate/plane-wave'
import { fitPlaneWave } from '../../estimate/plane-wave'
import { covarianceIn } from '../../estimate/uncertainty'
import { type Cosines, type MovingCosines, pointOf, smoothCosines, toCosines, toDirectionFix } from './cosines'
import { settleLobes } from './lobes'
import { observeAbout, poolNeighbours } from './phases'

/** Keeps a bearing within the sector, if there is one. */
type Limit = (bearing: Bearing) => Bearing

/** After a silence of this many windows the track starts afresh. Nothing is ever drawn inside a silence. */
const LONGEST_GAP_WINDOWS = 30
/** So it does after a loss of this many, since a faint tone's phases are pooled with those on the other side. */
const LONGEST_LOSS_WINDOWS = 5

/** Applies `work` to each stretch of the items that no long gap interrupts. */
function bySegment<Item>(
  items: (Item | undefined)[],
  windows: Windows,
  work: (items: Item[], timesS: number[]) => Bearing[],
) {
  const longestGap = LONGEST_GAP_WINDOWS * Math.max(1, windows.windowS / windows.hopS)
  const continues = (last: number, index: number): boolean =>
    index - last <= longestGap &&
    (!windows.gaps ||
      lostSecondsIn(gapsWithin(windows.gaps, centreOf(windows, last), centreOf(windows, index))) <=
        LONGEST_LOSS_WINDOWS * windows.windowS)
  const segments: number[][] = []
  items.forEach((item, index) => {
    if (!item) return
    const segment = segments[segments.length - 1]
    if (segment && continues(segment[segment.length - 1], index)) segment.push(index)
    else segments.push([index])
  })
  const out: (Bearing | undefined)[] = items.map(() => undefined)
  for (const segment of segments) {
    const timesS = segment.map((index) => centreOf(windows, index))
    work(
      segment.map((index) => items[index] as Item),
      timesS,
    ).forEach((bearing, i) => {
      out[segment[i]] = bearing
    })
  }
  return out
}

/** A straight array's cone angle is smoothed like any cosine. Other doubts keep a window out, and as it is. */
const isUsable = (bearing: Bearing, rank: number): boolean =>
  bearing.geometry.rank === rank && !isDoubtful(bearing.flags.filter((flag) => flag !== 'cone'))

/** Smooths the usable bearings, `rounds` times over what `observe` says given the track so far. */
function smoothUsable(
  seeds: Bearing[],
  timesS: number[],
  geometry: Bearing['geometry'],
  { windowS, hopS }: Windows,
  rounds: number,
  observe: (index: number, current?: Cosines) => Cosines,
  limit: Limit,
): Bearing[] {
  const usable = [...seeds.keys()].filter((index) => isUsable(seeds[index], geometry.rank))
  if (usable.length === 0) return seeds
  // Overlapping windows share their noise.
  const fresh = (cosines: Cosines): Cosines => ({
    ...cosines,
    weights: scale(cosines.weights, Math.min(1, hopS / windowS)),
  })
  const usableTimesS = usable.map((index) => timesS[index] + (seeds[index].lagS ?? 0))
  let track: MovingCosines[] = []
  for (let round = 0; round < rounds; round++) {
    track = smoothCosines(
      usableTimesS,
      usable.map((index, i) => fresh(observe(index, track[i]))),
      geometry.rank,
    )
  }
  const smoothed = [...seeds]
  usable.forEach((index, i) => {
    const seed = seeds[index]
    const atCentre = { ...track[i], values: addScaled(track[i].values, track[i].ratesPerS, -(seed.lagS ?? 0)) }
    let { direction, information } = toDirectionFix(geometry, atCentre, seed.direction)
    // A misfit is systematic, and no amount of averaging removes it.
    if (seed.misfit > 1)
      information = parallelSum(information, scaleMatrix(seed.information, seed.misfit / (seed.misfit - 1)))
    const flags: Bearing['flags'] = seed.flags.filter((flag) => flag !== 'horizon')
    const reach = norm(pointOf(geometry, atCentre))
    const isBeyond = geometry.rank === 2 && !seed.azimuthOnly && reach > 1
    if (isBeyond) flags.push('horizon')
    smoothed[index] = limit({ ...seed, direction, information, flags, reach: isBeyond ? reach : undefined, lagS: 0 })
  })
  return smoothed
}

/** Smooths the directions that an estimator found window by window. */
export function smoothBearings(
  bearings: (Bearing | undefined)[],
  windows: Windows,
  motion: Motion,
  limit: Limit,
): (Bearing | undefined)[] {
  return bySegment(bearings, windows, (found, timesS) => {
    const seeds = settleLobes(found, timesS, motion)
    const { geometry } = seeds.reduce((best, seed) => (seed.geometry.rank > best.geometry.rank ? seed : best))
    if (geometry.rank === 0) return seeds
    const observe = (i: number): Cosines =>
      toCosines(geometry, seeds[i].direction, covarianceIn(geometry, seeds[i].information))
    return smoothUsable(seeds, timesS, geometry, windows, 1, observe, limit)
  })
}

/** Fits one smooth track to the phases of a followed tone, which may be too faint for any window to give a direction. */
export function smoothPhases(
  signatures: (Signature | undefined)[],
  manifold: Manifold,
  windows: Windows,
  motion: Motion,
  limit: Limit,
): (Bearing | undefined)[] {
  const geometry = manifold.geometry()
  return bySegment(signatures, windows, (present, timesS) => {
    const pooled = poolNeighbours(present, Math.ceil(windows.windowS / windows.hopS))
    const fits = pooled.map((signature): Bearing => {
      const bearing = limit(fitPlaneWave(manifold, signature))
      return { ...bearing, snr: (bearing.snr + Number(signature.count > 1)) / signature.count }
    })
    const seeds = settleLobes(fits, timesS, motion)
    const observe = (i: number, current?: Cosines): Cosines =>
      observeAbout(
        manifold,
        present[i],
        pooled[i],
        seeds[i],
        current && geometry.rank < 3
          ? pointOf(geometry, current)
          : current
            ? toDirectionFix(geometry, current, seeds[i].direction).direction
            : seeds[i].direction,
      )
    // A strong window's own fit is already close enough to linearise about.
    return smoothUsable(seeds, timesS, geometry, windows, pooled.some(({ count }) => count > 1) ? 3 : 1, observe, limit)
  })
}
