import { clamp } from '../../core/angles'
import { seededRandom } from '../../core/random'
import { type Model, OVERSAMPLING } from './model'
import { toPhasors } from './sequences'
import { bandwidthHzOf, type PulsedWaveform } from './waveform'

/** The rise and the fall, in lengths. Square edges would have no limit to their band. */
const EDGE = 0.25
/** The shortest period, in lengths, at which pulses do not overlap. */
export const SHORTEST_PERIOD = 1 + EDGE

/** Flat pulses of the carrier. The seed places one wholly within each period from time zero. */
export const pulses: Model<PulsedWaveform> = {
  envelope(waveform, seed) {
    const length = waveform.lengthS * OVERSAMPLING * bandwidthHzOf(waveform)
    const period = waveform.periodS / waveform.lengthS
    const start = seededRandom(...seed).uniform() * (period - SHORTEST_PERIOD)
    const peak = Math.sqrt(period)
    const amplitudeAt = (sample: number): number => {
      const since = sample / length - period * Math.floor(sample / length / period) - start
      // A quarter sine has half the energy of a flat top, so the edges leave that of a square pulse.
      return peak * Math.sin((Math.PI / 2) * clamp(Math.min(since, SHORTEST_PERIOD - since) / EDGE, 0, 1))
    }
    return { peak, read: (first, count) => toPhasors(new Float64Array(count).map((_, i) => amplitudeAt(first + i))) }
  },
  // A cell to a pulse. A window shorter than the period is taken to hold one, since an empty one gives no answer.
  cells({ lengthS, periodS }, windowS) {
    const count = Math.max(1, windowS / periodS)
    return [{ offsetHz: 0, count, energy: (count * periodS * Math.min(1, windowS / lengthS)) / windowS }]
  },
}
