import type { Station } from '../array/station'
import { toRadians } from '../core/angles'
import type { Flag } from '../core/flags'
import { chiSquareLimit } from '../core/kernels/shared'
import { argMax } from '../core/statistics'
import { addScaled, norm, normalize, quadratic, scale, subtract, tangents } from '../core/vector'
import type { Bearing } from './bearing'
import { RIVAL_MARGIN } from './bearing'
import { withAnother } from './counting'
import { refineJointly } from './joint-fit'
import { stepsFor } from './search/grid'
import { findLobes } from './search/lobes'
import { liftToSphere } from './search/refine'
import type { Reception } from './snapshots'
import { withError } from './uncertainty'
import { beamBeside, explain, residualOf, type Waves } from './waves'

/** Two waves have six unknowns, which four elements fit whatever they heard. Beyond a dozen, a misfit speaks for itself. */
const ELEMENTS = [5, 12]
/** Less unexplained than this share moves no phase by over 3°. */
const LEAST_SHARE = toRadians(3) ** 2
/** A pair is certain if it leaves only noise, and that is under this share of what one wave left. */
const CERTAIN_SHARE = 0.02
/** Where the phases alone fit no wave, a pair that leaves this share is still a fair account of why. */
const FAIR_SHARE = 0.15
/** So few elements can fit several pairs, which are sought from so many lobes of what one wave leaves. */
const STARTS = 4
/** An echo shows in the amplitudes, so the gains are held about as equal as a calibrated array's are. */
const GAIN_SD = 0.01
/** Two answers this far apart are two answers, not one with an error bar. */
const APART_RAD = toRadians(10)
const SAME_RAD = toRadians(1)

/**
 * Even a close echo bends the phases, by about the square of its ripple in amplitude. On five elements, under one echo
 * in a hundred bends them by less than this share of that.
 */
const LEAST_BEND = 0.003
/**
 * An echo ripples the amplitudes about as much as it bends the phases, where a wrong delay only bends them. In energy,
 * under one echo in a hundred has less than the first share of ripple, and about one in twenty less than the second.
 */
const LEAST_RIPPLE = 0.03
const CERTAIN_RIPPLE = 0.4
/** A calibration that found gains this far apart has explained any such ripple. */
const UNEQUAL_DB = 0.5

const hasUnequalGains = ({ calibration, coupling }: Station): boolean =>
  !coupling && !!calibration?.feeds.some(({ gainDb = 0 }) => Math.abs(gainDb) > UNEQUAL_DB)

export interface Echo {
  /** Every pair that fits, the best first, and in each the stronger wave first. */
  pairs: Waves[]
  isCertain: boolean
  /** Unequal gains explain it just as well. */
  mayBeGains: boolean
  /** What one wave leaves, in amplitude and phase, over what noise would. */
  misfit: number
}

/** With up to so many elements, a second pair close to the first may fit as well. */
const TWIN_ELEMENTS = 6

/** The pairs that are reached by drawing the two waves apart or together, about their centre of amplitude. */
function twinsOf(reception: Reception, pair: Waves): Waves[] {
  const { geometry, snapshots } = reception
  const steps = stepsFor(geometry, snapshots[0].frequencyHz)
  const [along, across] = geometry.axes
  const shifts = [along, across, addScaled(along, across, 1), subtract(along, across)].map((shift) =>
    scale(normalize(shift), steps[0]),
  )
  return shifts.flatMap((shift) =>
    [-1, 1].map((sign) => {
      const points = [addScaled(pair.points[0], shift, sign), addScaled(pair.points[1], shift, -2 * sign)]
      return refineJointly(reception, { ...pair, points })
    }),
  )
}

/**
 * Two coherent waves that explain a single vector far better than one does, if there are any. Such a pair makes no
 * second component, and shows only as a ripple of amplitude and phase across the array.
 */
export function findEcho(reception: Reception, one: Waves): Echo | undefined {
  const { geometry, snapshots } = reception
  const [snapshot] = snapshots
  const count = reception.count - snapshot.interferers.length
  if (count < ELEMENTS[0] || count > ELEMENTS[1] || geometry.rank < 2) return undefined
  const gains = geometry.active.map(Number)
  const even: Waves = { ...one, gains, prior: { gains, sd: GAIN_SD } }
  // A residual is half a χ². Noise passes this in one window of a thousand.
  const noiseFor = (freedom: number): number => chiSquareLimit(freedom, 3.1) / 2
  const before = residualOf(reception, even)
  if (before < noiseFor(2 * count - 4) || before < LEAST_SHARE * snapshot.energy) return undefined
  const byGains = residualOf(reception, one)
  const mayBeGains = byGains < noiseFor(count - 3) + (LEAST_SHARE * snapshot.energy) / 4
  const isTooPlane = byGains + noiseFor(count - 3) < (LEAST_BEND * before ** 2) / snapshot.energy
  const isUnequal = hasUnequalGains(reception.manifold.station)
  if (mayBeGains && (isTooPlane || isUnequal)) return undefined
  // Beside a null the gains were not measured, so the ripple is unknown.
  const ripple = snapshot.interferers.length > 0 ? Number.POSITIVE_INFINITY : before - byGains
  if (ripple + noiseFor(count - 1) < LEAST_RIPPLE * byGains) return undefined
  const mayBeFeeds = mayBeGains || isUnequal || ripple < CERTAIN_RIPPLE * byGains

  const seeds = findLobes(beamBeside(reception, even), { floor: (found) => found[STARTS - 1]?.value ?? 0 })
  const judge = (pairs: Waves[]) =>
    pairs
      .map((pair) => {
        const first = argMax(explain(reception, pair).powers.map(([power]) => power))
        return {
          pair: { ...pair, points: [pair.points[first], pair.points[1 - first]] },
          left: residualOf(reception, pair),
        }
      })
      .sort((a, b) => a.left - b.left)
  const rough = judge(seeds.slice(0, STARTS).map(({ direction }) => withAnother(reception, even, direction)))
  const twins = count > TWIN_ELEMENTS ? [] : twinsOf(reception, rough[0].pair)
  const fits = judge([...rough.map(({ pair }) => pair), ...twins])
  const [best] = fits
  const noise = noiseFor(2 * count - 8)
  if (best.left > (mayBeGains ? byGains + noise / 2 : noise + FAIR_SHARE * before)) return undefined
  const pairs = fits.filter(({ left }) => left < RIVAL_MARGIN + 3 * best.left).map(({ pair }) => pair)
  const isUnique = pairs.every(({ points }) => norm(subtract(points[0], best.pair.points[0])) < SAME_RAD)
  const isCertain = !mayBeFeeds && isUnique && best.left < noise && noise < CERTAIN_SHARE * before
  // Beside a null, unequal gains mimic an echo too well for less than certainty.
  return isCertain || snapshot.interferers.length === 0
    ? { pairs, mayBeGains, isCertain, misfit: before / (count - 2) }
    : undefined
}

/** One wave's bearing, with an error that reaches wherever the direct wave is if the echo is real. */
export function allowForEcho(bearing: Bearing, { pairs, mayBeGains, misfit }: Echo): Bearing {
  const directions = pairs.map(({ points }) => liftToSphere(bearing.geometry, points[0]))
  const gaps = directions.map((direction) => subtract(direction, bearing.direction))
  const widest = gaps[argMax(gaps.map(norm))]
  // A pair is itself uncertain, to either side, by a good part of that.
  const errors = [widest, ...tangents(bearing.direction).map((tangent) => scale(tangent, norm(widest) / 3))]
  // Whichever pair is right, an echo moves the phases about as much as the amplitudes.
  const share = mayBeGains ? 1 : Math.min(1, bearing.misfit / misfit)
  const information = errors
    .map((error) => scale(error, mayBeGains ? 0.5 : 1))
    .reduce(withError, bearing.information.map((row) => scale(row, share)) as Bearing['information'])
  const deviations2 = quadratic(bearing.information, widest)
  const widened = { ...bearing, information, misfit: bearing.misfit * Math.max(1, deviations2) }
  if (deviations2 < 2 ** 2) return widened
  const rivals = mayBeGains ? [] : directions.filter((_, k) => norm(gaps[k]) > APART_RAD).slice(0, 1)
  const flags = new Set<Flag>([...bearing.flags, 'echo', ...rivals.map(() => 'rival-lobe' as const)])
  return {
    ...widened,
    rivals: [...bearing.rivals, ...rivals.map((direction) => ({ direction, odds: 1 }))],
    flags: [...flags],
  }
}
