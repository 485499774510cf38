import type { Manifold } from '../array/manifold'
import { toRadians } from '../core/angles'
import type { Flag } from '../core/flags'
import { powerAt, scaled } from '../core/phasors'
import { chiSquareLimit, mean, sum } from '../core/statistics'
import { scaleMatrix } from '../core/vector'
import { type Bearing, chooseLobe, noBearing, phaseInformation, RIVAL_MARGIN } from './bearing'
import type { Line } from './estimator'
import { vectorBeam } from './search/beam'
import { findLobes, type SearchOptions } from './search/lobes'
import type { Lobe } from './search/refine'

/** No real array is known better than this, so a smaller difference never decides between lobes. */
export const MODEL_ERROR_RAD = toRadians(2)
const POOR_FIT_RAD = toRadians(3)
const NO_FIT_RAD = toRadians(35)
/** Overshooting the horizon is the only sign of a fault that three elements can give, so less of it is forgiven. */
const NO_FIT_OF_THREE_RAD = toRadians(12)

/** Which elements hear the signal, from their powers in units of the noise. A dead one is at the noise, far below the rest. */
export function liveElements(power: number[]): boolean[] {
  const total = sum(power)
  // In amplitudes, chance opens a gap of about 0.8.
  const gap = (value: number): number => Math.sqrt((total - value) / (power.length - 1)) - Math.sqrt(value)
  return power.map((value) => value > 0 && (value > 7 || !(gap(value) > 3)))
}

/** How badly phases fit a plane wave, from the χ² of their residuals and their mean inverse variance. */
export function judgeFit(
  chiSquare: number,
  freedom: number,
  meanWeight: number,
  noFitRad = NO_FIT_RAD,
): { inflation: number; flags: Flag[] } {
  if (freedom < 1 || chiSquare < chiSquareLimit(freedom, 3.1)) return { inflation: 1, flags: [] }
  const inflation = chiSquare / freedom
  const residualRad = Math.sqrt(inflation / meanWeight)
  if (chiSquare < chiSquareLimit(freedom, 4) || residualRad < POOR_FIT_RAD) return { inflation, flags: [] }
  return { inflation, flags: residualRad > noFitRad ? ['poor-fit', 'no-plane-wave'] : ['poor-fit'] }
}

export interface FitOptions extends Pick<SearchOptions, 'refine' | 'fineness'> {
  /** Treat every live element alike, rather than by its signal-to-noise ratio. */
  equalWeights?: boolean
}

/**
 * The plane wave that best fits the phases of one tone, on all baselines at once. With φᵢ an element's phase and wᵢ
 * the inverse of its variance, the log-likelihood of direction u is |Σ wᵢ·exp(j(φᵢ − k·rᵢ·u))|.
 */
export function fitPlaneWave(manifold: Manifold, line: Line, options: FitOptions = {}): Bearing {
  const { elements, receiver } = manifold.station
  const phasors = line.phasors.subarray(0, 2 * elements.length)
  const power = elements.map((_, i) => powerAt(phasors, i))
  const live = liveElements(power)
  const geometry = manifold.geometry(live)
  const livePower = power.filter((_, i) => live[i])
  const snr = Math.max(mean(livePower) - 1, 0) || 0
  const cautions: Flag[] = livePower.length < live.length ? ['dead-channel'] : []
  // The tone may have been found on a second loop, with the elements themselves in a null.
  const isHeard = 2 * sum(livePower) > chiSquareLimit(2 * livePower.length, 3)
  if (geometry.rank === 0 || !isHeard) return noBearing(geometry, line.audioHz, snr, cautions)

  let weights = power.map((p, i) => (live[i] ? (2 * Math.sqrt(p * Math.max(p - 1, p / 4))) / line.varianceFactor : 0))
  if (options.equalWeights) {
    const harmonicMean = livePower.length / sum(weights.map((weight) => (weight ? 1 / weight : 0)))
    weights = weights.map((weight) => (weight ? harmonicMean : 0))
  }
  const total = sum(weights)
  const meanWeight = total / livePower.length
  const frequencyHz = Math.abs(receiver.localOscillatorHz + line.audioHz)
  const weighted = scaled(phasors, (i) => weights[i] && weights[i] / Math.sqrt(power[i]))
  const beam = vectorBeam(geometry, frequencyHz, [weighted])

  const judge = (best: Lobe) => {
    const freedom = livePower.length - 1 - Math.min(2, geometry.rank) + Number(best.clamped)
    const { inflation, flags } = judgeFit(
      2 * (total - best.value),
      freedom,
      meanWeight,
      livePower.length === 3 && geometry.rank === 2 ? NO_FIT_OF_THREE_RAD : NO_FIT_RAD,
    )
    return { inflation, flags, unit: Math.max(inflation, 1 + meanWeight * MODEL_ERROR_RAD ** 2) }
  }
  const floor = (found: Lobe[]): number => found[0].value - RIVAL_MARGIN * judge(found[0]).unit
  const lobes = findLobes(beam, { floor, refine: options.refine, fineness: options.fineness })
  const { inflation, flags, unit } = judge(lobes[0])
  const choice = chooseLobe(geometry, lobes, unit)
  return {
    direction: choice.direction,
    rivals: choice.rivals,
    geometry,
    information: scaleMatrix(phaseInformation(geometry, frequencyHz, weights), 1 / inflation),
    misfit: inflation,
    flags: [...cautions, ...flags, ...choice.flags],
    audioHz: line.audioHz,
    lagS: line.lagS,
    snr,
  }
}
