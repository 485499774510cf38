import { toRadians } from '../core/angles'
import { argMax, median } from '../core/statistics'
import { norm, subtract } from '../core/vector'
import { type Bearing, RIVAL_MARGIN } from './bearing'
import { isConfirmed } from './confirm'
import { addSources } from './counting'
import { describeSource, unlocated } from './describe'
import { allowForEcho, findEcho } from './echo'
import type { SourceCount } from './estimator'
import { evenGains, measuredGains } from './gains'
import { refineJointly } from './joint-fit'
import { type Fit, judgeFit } from './misfit'
import { stepsFor } from './search/grid'
import { findLobes, type SearchOptions } from './search/lobes'
import type { Lobe } from './search/refine'
import type { Reception } from './snapshots'
import { highestHzOf } from './terms'
import { withErrorToward } from './uncertainty'
import { beamBeside, type Waves, without, withPoint } from './waves'

/** Until it is measured, an element's phase is taken to scatter across a wide band as it does in a room. */
const FIRST_SCATTER_RAD2 = toRadians(15) ** 2

/** A source this weak pulls another by under 2° of phase. With no element to spare, fitting it costs more than that. */
const HARMLESS_SHARE = 0.03

export interface FitOptions extends Pick<SearchOptions, 'refine' | 'fineness'> {
  /** How much each of the snapshots counts, where a method has its own rule. */
  weights?: number[]
}

export interface Sources {
  bearings: Bearing[]
  /** The waves that they came from, in the same order. Absent if too few elements heard them, or there were none. */
  waves?: Waves
}

/** A noise level measured from so few values is out by a third, and so is a weight that trusts it. */
const DOUBTFUL_VALUES = 10

/**
 * The weights of greatest likelihood. The scatter caps what a loud frequency can say, as whitening does, and so does
 * doubt about the noise: with few looks, the frequency that seems cleanest is mostly the luckiest.
 */
function weightsFor({ snapshots, count, observation }: Reception, scatterRad2: number): number[] {
  if (snapshots.length === 1) return [1]
  const values = (count - 1) * median(observation.parts.map(({ looks }) => looks))
  const typical = median(snapshots.map(({ energy }) => energy))
  return snapshots.map(
    ({ energy }) => 1 / (1 + energy * ((2 * scatterRad2) / count + DOUBTFUL_VALUES / values / typical)),
  )
}

/** The lobes of one source's beam with the others held, and how well the best one fits. */
function searchFor(
  reception: Reception,
  waves: Waves,
  source: number,
  options: FitOptions,
): { lobes: Lobe[]; fit: Fit } {
  let judged: { lobe: Lobe; fit: Fit } | undefined
  const fitOf = (lobe: Lobe): Fit => {
    if (judged?.lobe !== lobe)
      judged = { lobe, fit: judgeFit(reception, withPoint(waves, source, lobe.direction), source, lobe.clamped) }
    return judged.fit
  }
  const { points, gains, prior, weights } = waves
  const others = { points: without(points, source), gains, prior, weights }
  const lobes = findLobes(beamBeside(reception, others), {
    floor: ([best]) => best.value - RIVAL_MARGIN * fitOf(best).unit,
    refine: options.refine,
    fineness: options.fineness,
    sector: reception.manifold.sector,
  })
  return { lobes, fit: fitOf(lobes[0]) }
}

/**
 * A method that fits again needs only the waves. This is a class since a literal's getter, with all that it refers to,
 * would stay in memory until a full collection.
 */
class OneSource implements Sources {
  readonly waves: Waves
  private readonly describe: () => Bearing
  private described?: Bearing[]

  constructor(waves: Waves, describe: () => Bearing) {
    this.waves = waves
    this.describe = describe
  }

  get bearings(): Bearing[] {
    this.described ??= [this.describe()]
    return this.described
  }
}

/** The one plane wave that fits best, on all baselines and at all frequencies at once. */
export function fitOneSource(reception: Reception, options: FitOptions = {}): Sources {
  if (reception.geometry.rank === 0 || !reception.isHeard)
    return { bearings: reception.observation.sigmas === undefined ? [unlocated(reception)] : [] }
  const hasNulls = reception.snapshots[0].interferers.length > 0
  const attempt = (weights: number[]) => {
    const prior = hasNulls ? evenGains(reception) : undefined
    const empty: Waves = { points: [], gains: prior?.gains ?? measuredGains(reception, weights), prior, weights }
    const { lobes, fit } = searchFor(reception, empty, 0, options)
    return { lobes, fit, waves: withPoint(empty, 0, lobes[0].direction) }
  }
  let found = attempt(options.weights ?? weightsFor(reception, FIRST_SCATTER_RAD2))
  if (!options.weights && reception.snapshots.length > 1) found = attempt(weightsFor(reception, found.fit.scatterRad2))
  if (!isConfirmed(reception, found.lobes[0].direction)) return { bearings: [] }
  const { waves, lobes, fit } = found
  return new OneSource(waves, () => describeSource(reception, waves, 0, lobes, fit))
}

/** For a method that follows one source. */
export function locateOne(reception: Reception): Bearing[] {
  const { waves, bearings } = fitOneSource(reception)
  const echo = waves && isOneLook(reception) && findEcho(reception, waves)
  return echo ? [allowForEcho(bearings[0], echo)] : bearings
}

const describeAll = (reception: Reception, waves: Waves): Bearing[] =>
  waves.points.map((_, source) => {
    const { lobes, fit } = searchFor(reception, waves, source, {})
    return describeSource(reception, waves, source, lobes, fit)
  })

/** One vector can show a second wave only if that is coherent with the first. */
export const isOneLook = ({ snapshots }: Reception): boolean =>
  snapshots.length < 2 && !(snapshots[0]?.vectors.length > 1)

/** Every source that the reception shows, asked for or not, since one left out would pull the others toward it. */
export function fitSources(reception: Reception, wanted: SourceCount, options: FitOptions = {}): Sources {
  const one = fitOneSource(reception, options)
  if (!one.waves) return one
  if (isOneLook(reception)) {
    const echo = findEcho(reception, one.waves)
    if (!echo?.isCertain) return echo ? { waves: one.waves, bearings: [allowForEcho(one.bearings[0], echo)] } : one
    const bearings = describeAll(reception, echo.pairs[0]).map(
      (bearing): Bearing => ({ ...bearing, flags: [...bearing.flags, 'echo'] }),
    )
    return { waves: echo.pairs[0], bearings }
  }
  const counted = addSources(reception, one.waves, wanted)
  let { waves } = counted
  if (waves.points.length === 1) return one
  if (!options.weights && reception.snapshots.length > 1) {
    const scatterRad2 = Math.min(...waves.points.map((_, s) => judgeFit(reception, waves, s, false).scatterRad2))
    waves = refineJointly(reception, { ...waves, weights: weightsFor(reception, scatterRad2) })
  }
  const bearings = describeAll(reception, waves)
  const [strongest, next] = bearings.map(({ snr }) => snr).sort((a, b) => b - a)
  if (
    wanted === 1 &&
    !reception.manifold.sector &&
    next < HARMLESS_SHARE * strongest &&
    reception.count - bearings.length < 2
  )
    return one
  if (counted.isSure) return { waves, bearings }
  // One source spread by its path looks much like two close ones, so the error must reach where it alone would be.
  const gaps = bearings.map(({ direction }) => subtract(direction, one.bearings[0].direction))
  const nearest = argMax(gaps.map((gap) => -norm(gap)))
  const reachOf = (source: number): boolean =>
    norm(gaps[source]) < 2 * norm(gaps[nearest]) || norm(gaps[source]) < lobeWidth
  const [lobeWidth] = stepsFor(reception.geometry, highestHzOf(reception.snapshots))
  return {
    waves,
    bearings: bearings.map((bearing, s) =>
      reachOf(s)
        ? {
            ...bearing,
            information: withErrorToward(
              bearing.geometry,
              bearing.information,
              bearing.direction,
              one.bearings[0].direction,
            ),
          }
        : bearing,
    ),
  }
}
