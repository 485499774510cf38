import type { SignalKind } from '../../array/station'
import { clamp } from '../../core/angles'
import { REDUNDANCY } from '../../core/kernels/shared'
import { type Observation, strongestFirst } from '../observation'
import { joinBySource } from '../same-source'
import { type Bins, offsetHzOf, type Pieces, type Run, steeringBins } from './bins'
import { type MeasuredPart, measureParts, type Weighing } from './part'

export interface EnergyObservation extends Observation {
  parts: MeasuredPart[]
}

/** In standard deviations of what a steady signal would give: a false lag in one window of two thousand. */
const LEAST_LAG_SIGMAS = 3.5

/** Where the power lies, in frequency and in time. */
function extentOf(window: Pieces, bins: Bins, runs: Run[], { signal }: Weighing): Pick<Observation, 'band' | 'lagS'> {
  let total = 0
  let first = 0
  let second = 0
  let momentS = 0
  let scatter = 0
  for (const { from, to } of runs) {
    for (let bin = from; bin < to; bin++) {
      total += signal[bin]
      first += signal[bin] * bin
      second += signal[bin] * bin ** 2
      momentS += bins.momentsS[bin]
      scatter += (REDUNDANCY * bins.power[bin] ** 2) / bins.cells[bin]
    }
  }
  const durationS = window.length / bins.rateHz
  const isOffCentre = Math.abs(momentS) > LEAST_LAG_SIGMAS * durationS * Math.sqrt(scatter / 12)
  const reach = Math.sqrt(Math.max(1, 12 * (second / total - (first / total) ** 2))) / 2
  const edgeHz = (bin: number): number =>
    window.plan.centreHz + offsetHzOf(bins, clamp(bin, runs[0].from - 0.5, runs[runs.length - 1].to - 0.5))
  return {
    band: [edgeHz(first / total - reach), edgeHz(first / total + reach)],
    lagS: isOffCentre ? clamp(momentS / total, -durationS / 2, durationS / 2) : 0,
  }
}

/**
 * The observations in the runs of bins that hold a signal, strongest first. Where one steering vector serves the whole
 * band, runs from different directions are different observations. Elsewhere only the manifold can tell, so all are one.
 */
export function observeRuns(
  kind: SignalKind,
  window: Pieces,
  bins: Bins,
  runs: Run[],
  weighing: Weighing,
): EnergyObservation[] {
  const steering = steeringBins(window, bins)
  const isNarrow = window.steeringHz >= window.band[1] - window.band[0]
  const observations = (isNarrow ? runs.map((run) => [run]) : [runs]).flatMap((own): EnergyObservation[] => {
    const most = isNarrow ? bins.size : steering
    const parts = ([] as MeasuredPart[]).concat(...own.map((run) => measureParts(window, bins, run, most, weighing)))
    return parts.length > 0 ? [{ kind, parts, ...extentOf(window, bins, own, weighing), flags: [] }] : []
  })
  return strongestFirst(joinBySource(strongestFirst(observations), window.steeringHz))
}
