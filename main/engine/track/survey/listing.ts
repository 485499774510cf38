// Joins each block's detections into signals. It keeps sums only, so its memory follows the signals and not the time.
import type { Manifold } from '../../array/manifold'
import { motionOf } from '../../array/motion'
import { hasEchoes } from '../../array/station'
import { chiSquareLimit } from '../../core/kernels/shared'
import { dot, type Mat3, norm, parallelSum, quadratic, scaleMatrix, subtract, type Vec3 } from '../../core/vector'
import { BRIDGED_BINS, SAME_SOURCE_RAD } from '../../detect/survey/groups'
import { BLOCK_SLICES, type SurveyPlan, sliceSamples } from '../../detect/survey/plan'
import { type Bearing, phaseInformation } from '../../estimate/bearing'
import type { Detection } from './detections'
import { joinPools, meanOf, movedTo, type Pooled, poolOf } from './pool'
import { addProfiles, occupied, type Profile } from './profile'
import { withoutSplatter } from './splatter'

export interface Listed {
  pool: Pooled
  mean: Bearing
  spectrum: Profile
  bins: [from: number, to: number]
  /** When it was on the air, in order. */
  spansS: [from: number, to: number][]
  /** It was heard only for moments, and only while there was static. */
  isAmidStatic: boolean
  /** Where a source that moves was heard last. */
  latest: { bearing: Bearing; timeS: number; toS: number }
}

/** Noise parts one detection in a million from its own signal. */
const SAME_SOURCE_CHI_SQUARE = chiSquareLimit(2, 4.75)
/** The patches of a moving source are each up to twice `SAME_SOURCE_RAD` across, so neighbours lie within this many. */
const STEPS_OF_MOTION = 3
/** A detection with less than this share of its neighbour's energy has over three times its error. */
const SCRAP_SHARE = 0.1
/** Beyond so many, the briefest pauses are closed. */
const MOST_SPANS = 64

function joinSpans(spansS: Listed['spansS']): Listed['spansS'] {
  const joined: Listed['spansS'] = []
  for (const [fromS, toS] of [...spansS].sort((a, b) => a[0] - b[0])) {
    const last = joined[joined.length - 1]
    if (last && fromS <= last[1] + 1e-9) last[1] = Math.max(last[1], toS)
    else joined.push([fromS, toS])
  }
  while (joined.length > MOST_SPANS) {
    const pausesS = joined.slice(1).map(([fromS], i) => fromS - joined[i][1])
    const at = pausesS.indexOf(Math.min(...pausesS))
    joined.splice(at, 2, [joined[at][0], joined[at + 1][1]])
  }
  return joined
}

export function createListing(plan: SurveyPlan, manifold: Manifold) {
  const { station } = manifold
  const { turnRadPerS } = motionOf(station)
  const blockS = (BLOCK_SLICES * sliceSamples(plan)) / plan.search.plan.rateHz
  let signals: Listed[] = []

  /** Takes a change of direction to the mean square of the phases that it changes. */
  function phaseMetric({ geometry, audioHz }: Bearing): Mat3 {
    const count = geometry.active.filter(Boolean).length
    const weights = geometry.active.map((isActive) => Number(isActive) / count)
    return phaseInformation(geometry, manifold.frequencyHz(audioHz), weights)
  }

  const meanFor = (pool: Pooled): Bearing => {
    const metric = phaseMetric(pool.best)
    return meanOf(pool, (spread) => metric.reduce((all, row, i) => all + dot(row, spread[i]), 0) > SAME_SOURCE_RAD ** 2)
  }

  /** How far `b`, or the nearest of its rivals, lies from `a`, where 1 is the most for one source. */
  function distance(a: Bearing, b: Bearing, movedRad = 0): { value: number; direction: Vec3 } {
    // Phases that fit no wave are wrong alike in every block.
    const noiseOf = (one: Bearing): Mat3 =>
      scaleMatrix(one.information, one.flags.includes('no-plane-wave') ? one.misfit : 1)
    const [information, metric] = [parallelSum(noiseOf(a), noiseOf(b)), phaseMetric(a)]
    const candidates = [b, ...b.rivals].map(({ direction }) => {
      const gap = subtract(direction, a.direction)
      const phase = Math.sqrt(quadratic(metric, gap)) / SAME_SOURCE_RAD
      const byNoise = Math.sqrt(quadratic(information, gap) / SAME_SOURCE_CHI_SQUARE)
      const byMotion = Math.max(norm(gap) / movedRad, phase / STEPS_OF_MOTION) || 0
      return { value: 1 / (1 / byNoise + 1 / Math.min(phase, byMotion)), direction }
    })
    return candidates.reduce((best, next) => (next.value < best.value ? next : best))
  }

  function match(a: Listed, b: Listed, isNew: boolean): { value: number; direction: Vec3 } | undefined {
    const gapBins = Math.max(a.bins[0] - b.bins[1], b.bins[0] - a.bins[1])
    if (plan.hasChannels && gapBins > BRIDGED_BINS) return undefined
    const [early, late] = a.latest.timeS < b.latest.timeS ? [a, b] : [b, a]
    const isNext = isNew && late.spansS[0][0] - early.latest.toS < blockS
    const movedRad = turnRadPerS * (late.latest.timeS - early.latest.timeS)
    const [best] = [
      ...([a, b].some(({ mean }) => mean.flags.includes('moving')) ? [] : [distance(a.mean, b.mean)]),
      ...(isNext ? [distance(a.latest.bearing, b.mean, movedRad)] : []),
    ].sort((x, y) => x.value - y.value)
    return best?.value < 1 ? best : undefined
  }

  /** A scrap is no guide to where a source has got to, since anything nearby would pass for its next step. */
  function laterOf(a: Listed['latest'], b: Listed['latest']): Listed['latest'] {
    const [early, late] = a.timeS < b.timeS ? [a, b] : [b, a]
    const isScrap = late.bearing.snr < SCRAP_SHARE * early.bearing.snr && late.toS - early.toS < blockS
    return isScrap ? early : late
  }

  function join(a: Listed, b: Listed, direction: Vec3): Listed {
    const pool = joinPools(a.pool, direction === b.mean.direction ? b.pool : movedTo(b.pool, direction))
    const spectrum = addProfiles(a.spectrum, b.spectrum)
    return {
      pool,
      mean: meanFor(pool),
      spectrum,
      bins: occupied(spectrum),
      isAmidStatic: a.isAmidStatic && b.isAmidStatic,
      spansS: joinSpans([...a.spansS, ...b.spansS]),
      latest: laterOf(a.latest, b.latest),
    }
  }

  /** A signal that has grown may now reach another, which was a piece of it. */
  function place(signal: Listed, isNew = true): void {
    const [nearest] = signals
      .flatMap((other) => {
        const [a, b] = other.pool.count > signal.pool.count || isNew ? [other, signal] : [signal, other]
        const found = match(a, b, isNew)
        return found ? [{ other, a, b, ...found }] : []
      })
      .sort((x, y) => x.value - y.value)
    if (!nearest) return void signals.push(signal)
    signals = signals.filter((other) => other !== nearest.other)
    place(join(nearest.a, nearest.b, nearest.direction), false)
  }

  return {
    /** Call it in time order. */
    add(detections: Detection[]): void {
      for (const { bearing, spectrum, fromS, toS, isAmidStatic } of [...detections].sort((a, b) => a.fromS - b.fromS)) {
        place({
          pool: poolOf(bearing, hasEchoes(station) || bearing.flags.includes('echo')),
          mean: bearing,
          spectrum,
          bins: occupied(spectrum),
          isAmidStatic,
          spansS: [[fromS, toS]],
          latest: { bearing, timeS: (fromS + toS) / 2, toS },
        })
      }
    },
    signals: (): Listed[] => withoutSplatter(signals, plan, (a, b) => distance(a.mean, b.mean).value < 1),
  }
}
