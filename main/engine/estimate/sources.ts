import { toRadians } from '../core/angles'
import { energyOf } from '../core/complex-matrix'
import { chiSquareLimit, sum } from '../core/statistics'
import type { Vec3 } from '../core/vector'
import { DYNAMIC_RANGE } from '../detect/energy/part'
import { type Bearing, RIVAL_MARGIN } from './bearing'
import { describeSource, unlocated } from './describe'
import { MOST_SOURCES, type SourceCount } from './estimator'
import { refineJointly } from './joint-fit'
import { type Fit, judgeFit } from './misfit'
import { findLobes, type SearchOptions } from './search/lobes'
import type { Lobe } from './search/refine'
import { measuredGains, type Reception } from './snapshots'
import { beamBeside, residualOf, type Waves, without } from './waves'

/** Until it is measured, an element's phase is taken to scatter across a wide band as it does in a room. */
const FIRST_SCATTER_RAD2 = toRadians(15) ** 2
/** Powers within this ratio are taken as equal gains at first: waves that beat in step make that much. */
const EVEN_POWERS = 3
/**
 * A further wave must explain this many times an element's share of what is then left: less if it was asked for. The
 * best direction in diffuse sound or sky explains two to five times that.
 */
const CLEAR_SHARES = 8
const ASKED_SHARES = 3
/** A calibration 10° out leaves this share of one wave, which a second one beside it could take up. */
const MISCALIBRATED_SHARE = toRadians(10) ** 2

export interface FitOptions extends Pick<SearchOptions, 'refine' | 'fineness'> {
  /** How much each of the snapshots counts, where a method has its own rule. */
  weights?: number[]
}

export interface Sources {
  bearings: Bearing[]
  /** The waves that they came from, in the same order. Absent if too few elements heard them. */
  waves?: Waves
}

/** The weights of greatest likelihood. The scatter caps what a loud frequency can say, as whitening does. */
const weightsFor = ({ snapshots, count }: Reception, scatterRad2: number): number[] =>
  snapshots.map(({ energy }) => (snapshots.length > 1 ? 1 / (1 + (2 * scatterRad2 * energy) / count) : 1))

const withPoint = (waves: Waves, source: number, point: Vec3): Waves => ({
  ...waves,
  points: Object.assign([...waves.points], { [source]: point }),
})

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
  const lobes = findLobes(beamBeside(reception, { ...waves, points: without(waves.points, source) }), {
    floor: ([best]) => best.value - RIVAL_MARGIN * fitOf(best).unit,
    refine: options.refine,
    fineness: options.fineness,
    sector: reception.manifold.sector,
  })
  return { lobes, fit: fitOf(lobes[0]) }
}

const bestBeside = (reception: Reception, waves: Waves): Lobe =>
  findLobes(beamBeside(reception, waves), { floor: ([best]) => best.value })[0]

/** The waves with one more. The earlier ones were found in its presence, and so may have taken a wrong lobe. */
function withAnother(reception: Reception, waves: Waves, seed: Vec3): Waves {
  let next = refineJointly(reception, { ...waves, points: [...waves.points, seed] })
  for (let source = 0; source < next.points.length; source++) {
    const others = { ...next, points: without(next.points, source) }
    const best = bestBeside(reception, others)
    if (best.value > 1.01 * beamBeside(reception, others).at(next.points[source]))
      next = refineJointly(reception, withPoint(next, source, best.direction))
  }
  return next
}

/** As many waves as were asked for and stand above the noise, or as stand clear of whatever else is there. */
function addSources(reception: Reception, first: Waves, wanted: SourceCount): Waves {
  const { snapshots, count } = reception
  const { weights } = first
  const weighted = (term: (one: (typeof snapshots)[number]) => number): number =>
    sum(snapshots.map((one, p) => weights[p] * term(one)))
  const total = weighted(({ vectors }) => sum(vectors.map(energyOf)))
  const beyondFirst = total - weighted(({ energy }) => energy)
  // Any further wave takes up one entry's noise from each vector, and more for having chosen its direction.
  const noise = weighted(({ vectors }) => vectors.length)
  const vectors = noise ** 2 / sum(snapshots.map((one, p) => weights[p] ** 2 * one.vectors.length))
  const least = Math.max(
    (noise / vectors) * (chiSquareLimit(2 * vectors, 4) / 2 + RIVAL_MARGIN),
    DYNAMIC_RANGE * total,
    Math.min(MISCALIBRATED_SHARE * total, beyondFirst > DYNAMIC_RANGE * total ? beyondFirst / 4 : total),
  )
  const asked = wanted === 'auto' ? 1 : wanted
  const most = Math.min(
    count - 1,
    sum(snapshots.map((one) => one.vectors.length)),
    wanted === 'auto' ? MOST_SOURCES : asked + 2,
  )
  let [waves, accepted, left] = [first, first, residualOf(reception, first)]
  const power = first.gains.filter(Boolean).map((gain) => gain ** 2)
  if (Math.max(...power) < EVEN_POWERS * Math.min(...power))
    waves = { ...first, gains: first.gains.map((gain) => Number(gain > 0)) }
  for (let sources = 2; sources <= most && left > least; sources++) {
    const seed = bestBeside(reception, waves)
    const sharesOf = (gain: number): number => (gain * (count - sources)) / Math.max(left - gain, 1e-9 * total)
    // Among as many equal sources as the array can part, each takes one share.
    if (sharesOf(seed.value) < (count > sources + 1 ? 2 : 1) && sources > asked) break
    waves = withAnother(reception, waves, seed.direction)
    const gain = left - residualOf(reception, waves)
    if (gain < least) break
    if (sharesOf(gain) > (sources <= asked ? ASKED_SHARES : CLEAR_SHARES)) accepted = waves
    left -= gain
  }
  return accepted
}

/** The one plane wave that fits best, on all baselines and at all frequencies at once. */
export function fitOneSource(reception: Reception, options: FitOptions = {}): Sources {
  if (reception.geometry.rank === 0 || !reception.isHeard) return { bearings: [unlocated(reception)] }
  const attempt = (weights: number[]) => {
    const empty: Waves = { points: [], gains: measuredGains(reception, weights), weights }
    const found = searchFor(reception, empty, 0, options)
    return { ...found, waves: withPoint(empty, 0, found.lobes[0].direction) }
  }
  let found = attempt(options.weights ?? weightsFor(reception, FIRST_SCATTER_RAD2))
  if (!options.weights && reception.snapshots.length > 1) found = attempt(weightsFor(reception, found.fit.scatterRad2))
  return { waves: found.waves, bearings: [describeSource(reception, found.waves, 0, found.lobes, found.fit)] }
}

/** One vector cannot show more than one source. */
export const isOneLook = ({ snapshots }: Reception): boolean =>
  snapshots.length < 2 && !(snapshots[0]?.vectors.length > 1)

/** Every source that the reception shows, asked for or not, since one left out would pull the others toward it. */
export function fitSources(reception: Reception, wanted: SourceCount, options: FitOptions = {}): Sources {
  const one = fitOneSource(reception, options)
  if (!one.waves || isOneLook(reception)) return one
  let waves = addSources(reception, one.waves, wanted)
  if (waves.points.length === 1) return one
  if (!options.weights && reception.snapshots.length > 1) {
    const scatterRad2 = Math.min(...waves.points.map((_, s) => judgeFit(reception, waves, s, false).scatterRad2))
    waves = refineJointly(reception, { ...waves, weights: weightsFor(reception, scatterRad2) })
  }
  const bearings = waves.points.map((_, source) => {
    const { lobes, fit } = searchFor(reception, waves, source, {})
    return describeSource(reception, waves, source, lobes, fit)
  })
  return { waves, bearings }
}
