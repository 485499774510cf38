import { lazyEigen, ROUNDING } from '../../core/hermitian'
import type { Phasors } from '../../core/phasors'
import { sum } from '../../core/statistics'
import { REDUNDANCY, redundancyOf } from '../../signal/cells'
import type { Part } from '../observation'
import { type Bins, briefSum, offsetHzOf, type Pieces, type Run } from './bins'

/** A moving or fading source leaks into a second component; one this far down is not taken for another source. */
export const DYNAMIC_RANGE = 10 ** -2.5
/** The inputs' noise is known to about 1 dB, and less where the signal is weak. Less than that is no source. */
const NOISE_ERROR = 0.3
const NOISE_ERROR_OF_SIGNAL = 0.1
/** One more than the most sources. */
const MOST_KEPT = 9

/** What a detector has decided about each bin. */
export interface Weighing {
  /** How much it counts, up to 1. */
  weights: ArrayLike<number>
  /** The signal's power in it, on any scale. */
  signal: ArrayLike<number>
  /** Whitens the inputs. */
  gains: ArrayLike<number>
  /** The whitened noise power in one of its cells. If that is unknown, the least eigenvalues give it. */
  noise?: ArrayLike<number>
}

export interface MeasuredPart extends Part {
  /** The whitened noise power in one sample. */
  noise: number
}

/**
 * How many eigenvalues stand clear of the rest. Noise alone reaches (√looks + √inputs)² (Marchenko and Pastur), and
 * one more under each root allows for chance in both that and the mean of the rest.
 */
function rankOf(values: number[], looks: number): number {
  let below = 0
  for (let k = values.length - 2; k > 0; k--) {
    const rest = values.length - k - 1
    below += values[k + 1]
    const low = Math.sqrt(Math.max(0, looks - k)) - 1 / Math.sqrt(rest)
    const edge = ((Math.sqrt(looks) + Math.sqrt(rest + 1) + 1) / low) ** 2
    if (low > 0 && values[k] > (edge * below) / rest) return k + 1
  }
  return 1
}

/** The covariance of a run of bins as a part. None if it holds no more than noise would. */
export function measurePart(window: Pieces, bins: Bins, run: Run, weighing: Weighing): MeasuredPart | undefined {
  const { weights, signal, gains } = weighing
  const known = weighing.noise
  // Sums over the bins of the signal or the cells, times the weight w or its square.
  const sums = { signal: 0, wSignal: 0, wwSignal: 0, wSignalBin: 0, wCells: 0, wwCells: 0, wNoise: 0 }
  for (let bin = run.from; bin < run.to; bin++) {
    const weight = weights[bin]
    sums.signal += signal[bin]
    sums.wSignal += weight * signal[bin]
    sums.wwSignal += weight * weight * signal[bin]
    sums.wSignalBin += weight * signal[bin] * bin
    sums.wCells += weight * bins.cells[bin]
    sums.wwCells += weight * weight * bins.cells[bin]
    if (known) sums.wNoise += weight * bins.cells[bin] * known[bin]
  }
  // On this scale, the products of signal and noise are as large as if every weight were 1.
  const unit = sums.wwSignal / sums.wSignal
  const noiseLooks = sums.wCells / unit / REDUNDANCY
  const looks = sums.wwCells / unit ** 2 / REDUNDANCY
  if (!(looks > 0)) return undefined

  let inputs = 0
  for (let i = 0; i < gains.length; i++) if (gains[i]) inputs++
  // A large array resolves much of the sky, and with too few components kept, any of it would pass for a point.
  const kept = Math.max(window.rank, Math.min(MOST_KEPT, Math.floor(inputs / 3)))
  const { values, vectorOf } = lazyEigen(briefSum(bins, run, weights), gains)
  values.length = inputs
  for (let k = 0; k < inputs; k++) values[k] /= unit * REDUNDANCY
  const freedom = ((noiseLooks ** 2 / looks) * REDUNDANCY) / redundancyOf(run.to - run.from)
  const rank = rankOf(values, freedom)
  const measured = known
    ? sums.wNoise / sums.wCells
    : // Each component takes one look's noise with it.
      sum(values.slice(rank)) / (inputs - rank) / noiseLooks / Math.max(0.25, 1 - rank / freedom)
  const noise = Math.max(measured, (ROUNDING * values[0]) / inputs / noiseLooks)
  const strongest = values[0] / noise - noiseLooks
  if (!(strongest > 0)) return undefined

  // Across a part wider than it should be, one source's own steering vector turns enough to make a second component.
  const turning = (((run.to - run.from) * bins.rateHz) / bins.size / window.steeringHz) ** 2
  const least = Math.max(
    DYNAMIC_RANGE * Math.max(1, turning) * strongest,
    Math.min(NOISE_ERROR * noiseLooks, NOISE_ERROR_OF_SIGNAL * strongest),
  )
  const components: Phasors[] = []
  for (let k = 0; k < Math.min(rank, kept); k++) {
    const energy = values[k] / noise - noiseLooks
    if (k === 0 || energy > least) components.push(vectorOf(k, Math.sqrt(energy)))
  }
  const audioHz = window.plan.centreHz + offsetHzOf(bins, sums.wSignalBin / sums.wSignal)
  return { audioHz, looks, components, energyRatio: (sums.signal * unit) / sums.wSignal, noise }
}
