import type { Manifold } from '../../array/manifold'
import { isRadio } from '../../array/station'
import { sum } from '../../core/statistics'
import type { SurveyPlan } from '../../detect/survey/plan'
import type { Band } from '../../signal/plan'
import { binToHz } from '../../signal/spectrum'
import { calibrationError } from '../calibration-error'
import { cautionOf, withCaution } from '../cautions'
import { type TrackRow, toRow } from '../row'
import type { Listed } from './listing'
import { onAirS } from './splatter'

/** One signal, with its mean bearing. `cn0DbHz` is its mean while it was on the air. */
export interface SurveyRow extends Omit<TrackRow, 'timeS' | 'source'> {
  /** From 1, in order of start and then of frequency. */
  signal: number
  startS: number
  endS: number
  /** When it was on the air. The briefest pauses do not show. */
  spansS: [from: number, to: number][]
  /** Holds 99% of its energy. In audio frequencies. */
  band: Band
}

export function surveyRows(signals: Listed[], plan: SurveyPlan, manifold: Manifold): SurveyRow[] {
  const { station } = manifold
  const { centreHz, rateHz } = plan.search.plan
  const widen = calibrationError(station)
  const caution = cautionOf(station)
  const audioHzOf = (bin: number): number => centreHz + binToHz(bin, plan.size, rateHz)
  const rows = signals.map(({ mean, spectrum, bins: [from, to], spansS }) => {
    const energy = spectrum.energy.slice(from - spectrum.first, to - spectrum.first).map((value) => Math.max(0, value))
    const middle = from + (sum(energy.map((value, k) => value * k)) / sum(energy) || 0)
    const located = toRow(widen({ ...mean, audioHz: audioHzOf(middle) }), {
      timeS: 0,
      source: 1,
      windowS: onAirS({ spansS }),
      localOscillatorHz: station.receiver.localOscillatorHz,
      waveSpeedMps: isRadio(station) ? undefined : station.waveSpeedMps,
      flags: [],
    })
    const { timeS: _, source: __, ...row } = withCaution(located, caution)
    const [lowHz, highHz] = plan.search.band
    const band: Band = [Math.max(lowHz, audioHzOf(from - 0.5)), Math.min(highHz, audioHzOf(to - 0.5))]
    return { startS: spansS[0][0], endS: spansS[spansS.length - 1][1], spansS, band, ...row }
  })
  return rows.sort((a, b) => a.startS - b.startS || a.band[0] - b.band[0]).map((row, i) => ({ signal: i + 1, ...row }))
}
