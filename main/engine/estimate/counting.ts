import { isRadio } from '../array/station'
import { toRadians } from '../core/angles'
import { chiSquareLimit, DYNAMIC_RANGE } from '../core/kernels/shared'
import { sum } from '../core/statistics'
import type { Vec3 } from '../core/vector'
import { RIVAL_MARGIN } from './bearing'
import { diffuseResiduals } from './diffuse'
import { MOST_SOURCES, type SourceCount } from './estimator'
import { gainPrior } from './gains'
import { refineJointly } from './joint-fit'
import { gridFor } from './search/grid'
import { findLobes } from './search/lobes'
import type { Lobe } from './search/refine'
import type { Reception } from './snapshots'
import { highestHzOf } from './terms'
import { beamBeside, explain, residualOf, type Waves, without, withPoint } from './waves'

// A wave's contrast is what it explains over what it leaves, against the same in a diffuse field.
/** A room's own reflections reach 2.2 in simulation, with the floor counted. */
const CLEAR_CONTRAST = 2.5
/** Without it, they reach 2 to 6 and a second talker 5 to 14. One that was asked for gets the benefit of the doubt. */
const ASKED_CONTRAST = 3
/** Among several equal sources, none has much contrast until the last is found. That one then has far more than this. */
const DECISIVE_CONTRAST = 20
/** A calibration 10° out leaves this share of one wave, which a second one beside it could take up. */
const MISCALIBRATED_SHARE = toRadians(10) ** 2
/** A lobe that explains no more than this times another is the same one, climbed from elsewhere. */
const SAME_LOBE = 1.01
/** A grid has about this many points in each lobe. */
const POINTS_PER_LOBE = 12

export const bestBeside = (reception: Reception, waves: Waves): Lobe =>
  findLobes(beamBeside(reception, waves), { floor: ([best]) => best.value })[0]

/** The waves with one more. The earlier ones were found in its presence, and so may have taken a wrong lobe. */
export function withAnother(reception: Reception, waves: Waves, seed: Vec3): Waves {
  let next = refineJointly(reception, withPoint(waves, waves.points.length, seed))
  for (let source = 0; source < next.points.length; source++) {
    const others = { ...next, points: without(next.points, source) }
    const best = bestBeside(reception, others)
    if (best.value > SAME_LOBE * beamBeside(reception, others).at(next.points[source]))
      next = refineJointly(reception, withPoint(next, source, best.direction))
  }
  return next
}

/** The least that a further wave must explain to be more than noise, leakage or a poor calibration. */
function leastGain({ snapshots }: Reception, weights: number[]): number {
  let total = 0
  let beyondFirst = 0
  let noise = 0
  let noiseSquares = 0
  for (let p = 0; p < snapshots.length; p++) {
    const { vectors, energy, totalEnergy } = snapshots[p]
    total += weights[p] * totalEnergy
    beyondFirst += weights[p] * (totalEnergy - energy)
    // Any wave takes up one entry's noise from each vector, and more for having chosen its direction.
    noise += weights[p] * vectors.length
    noiseSquares += weights[p] ** 2 * vectors.length
  }
  const equalVectors = noise ** 2 / noiseSquares
  return Math.max(
    (noise / equalVectors) * (chiSquareLimit(2 * equalVectors, 4) / 2 + RIVAL_MARGIN),
    DYNAMIC_RANGE * total,
    // A calibration's error makes no second component.
    Math.min(MISCALIBRATED_SHARE * total, beyondFirst > DYNAMIC_RANGE * total ? beyondFirst / 4 : total),
  )
}

/** The contrast of the best direction in a residual that has no sources in it (Laurent and Massart's bound on χ²). */
function chanceContrast(reception: Reception, waves: Waves): number {
  const { left, leftSquares } = explain(reception, waves)
  const { weights } = waves
  const equalValues =
    sum(weights.map((weight, p) => weight * left[p])) ** 2 /
    sum(weights.map((weight, p) => weight ** 2 * leftSquares[p]))
  const { points } = gridFor(reception.geometry, highestHzOf(reception.snapshots))
  const reach = Math.log(points.length / POINTS_PER_LOBE + 1) / equalValues
  return 1 + Math.sqrt(2 * reach) + reach
}

/** Two coherent waves in opposite phase may each be this much stronger than their sum, and still be real. */
const MOST_CANCELLING = 4
const LARGE_ARRAY = 12

/** Whether some waves are huge, close and opposed, which is how a fit mimics a source with a shape. */
function cancelEachOther(reception: Reception, waves: Waves): boolean {
  const { geometry, snapshots } = reception
  const waveEnergy = sum(waves.gains.map((gain, i) => (geometry.active[i] ? gain ** 2 : 0)))
  const own = waveEnergy * sum(explain(reception, waves).powers.map(sum))
  return own > MOST_CANCELLING * sum(snapshots.map(({ totalEnergy }) => totalEnergy))
}

/** As many waves as stand clear of the noise and of whatever else is there: up to two more than were asked for. */
export function addSources(reception: Reception, first: Waves, wanted: SourceCount): { waves: Waves; isSure: boolean } {
  const { snapshots, count, manifold } = reception
  const { weights } = first
  const asked = wanted === 'auto' ? 1 : wanted
  const most = Math.min(
    count - 1,
    sum(snapshots.map((one) => one.vectors.length)),
    wanted === 'auto' ? MOST_SOURCES : asked + 2,
  )
  const least = leastGain(reception, weights)
  let left = residualOf(reception, first)
  if (!(left > least)) return { waves: first, isSure: true }
  // Air and ground scatter a wave, and that is part of the floor. More waves could always explain what stands above it.
  const floor = isRadio(manifold.station) ? 0 : sum(snapshots.map((one, p) => weights[p] * one.noise))
  const prior = gainPrior(reception, weights)
  let [accepted, isSure] = [first, true]
  let waves: Waves = { ...first, gains: prior.gains, prior }
  for (let sources = 2; sources <= most && left > least; sources++) {
    const seed = bestBeside(reception, waves)
    const unexplained = explain(reception, waves).left.map((one, p) => weights[p] * one)
    const [before, after] = [waves, withPoint(waves, sources - 1, seed.direction)].map((some) =>
      diffuseResiduals(reception, some),
    )
    const fieldLeft = sum(after.map((field, p) => (unexplained[p] * field) / before[p])) / sum(unexplained)
    const isAsked = sources <= asked
    const contrastOf = (gain: number): number =>
      (gain / (Math.max(left - gain, 1e-9 * left) + (isAsked ? 0 : floor * (count - sources)))) *
      (fieldLeft / (1 - fieldLeft))
    // Refining it would raise this by half at most.
    if (!isAsked && contrastOf(seed.value) < (floor ? CLEAR_CONTRAST / 1.5 : 1)) break
    const needed = isAsked ? ASKED_CONTRAST : Math.max(CLEAR_CONTRAST, chanceContrast(reception, waves))
    waves = withAnother(reception, waves, seed.direction)
    const gain = left - residualOf(reception, waves)
    if (gain < least || cancelEachOther(reception, waves)) break
    // A large array is little pulled by a source that it leaves out, and much by a patch of sky taken for a point.
    const mayBeLeft = wanted !== 'auto' && count > LARGE_ARRAY
    const followsOn = isAsked || (accepted.points.length === sources - 1 && !mayBeLeft)
    if (contrastOf(gain) > (followsOn ? needed : DECISIVE_CONTRAST)) {
      accepted = waves
      isSure = isAsked || contrastOf(gain) > DECISIVE_CONTRAST
    }
    left -= gain
  }
  return { waves: accepted, isSure }
}
