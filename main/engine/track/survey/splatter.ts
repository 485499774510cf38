// What shows in a survey without being a signal of its own: key clicks, and crashes too faint to have been blanked.
import { TURN } from '../../core/angles'
import { sum } from '../../core/statistics'
import { type SurveyPlan, sliceSamples } from '../../detect/survey/plan'
import type { Listed } from './listing'

/** A slice may hold this many abrupt edges, from keying or from blanking. */
const MOST_EDGES = 16

export const onAirS = ({ spansS }: Pick<Listed, 'spansS'>): number => sum(spansS.map(([fromS, toS]) => toS - fromS))

export function withoutSplatter(
  signals: Listed[],
  plan: SurveyPlan,
  sharesDirection: (a: Listed, b: Listed) => boolean,
): Listed[] {
  const { rateHz } = plan.search.plan
  const [binHz, sliceS] = [rateHz / plan.size, sliceSamples(plan) / rateHz]
  const cn0Of = (signal: Listed): number => signal.pool.snr / onAirS(signal)
  /** Its power over the noise's, in its own band. */
  const levelOf = (signal: Listed): number => cn0Of(signal) / (binHz * (signal.bins[1] - signal.bins[0]))

  /** An abrupt edge spreads energy with a density of the signal's power over (2π·Δf)². */
  function isClickOf(faint: Listed, loud: Listed): boolean {
    const gapHz = binHz * Math.max(1, faint.bins[0] - loud.bins[1], loud.bins[0] - faint.bins[1])
    const isWithin = ([fromS, toS]: [number, number]): boolean =>
      loud.spansS.some((span) => fromS >= span[0] - 1.5 * sliceS && toS <= span[1] + 1.5 * sliceS)
    return (
      levelOf(faint) * sliceS < (MOST_EDGES * cn0Of(loud)) / (TURN * gapHz) ** 2 &&
      faint.spansS.every(isWithin) &&
      sharesDirection(loud, faint)
    )
  }

  return signals.filter(
    (signal) =>
      // A crash that outweighed the noise through a whole slice would have been blanked.
      !(signal.isAmidStatic && levelOf(signal) < 1) &&
      !signals.some((loud) => cn0Of(loud) > cn0Of(signal) && isClickOf(signal, loud)),
  )
}
