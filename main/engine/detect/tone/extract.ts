import type { Noise } from '../../signal/noise'
import { durationOf, type Samples } from '../../signal/samples'
import type { SignalWindow } from '../../signal/window'
import type { Chirp } from './chirp'
import { type DriftRange, strongestChirp } from './drift'
import { refineChirp } from './refine'
import { driftStepHzPerS } from './search'
import { detectionThreshold } from './threshold'
import { measureTone, type Tone, withoutTone, withTone } from './tone'

/** The power that a tone must have if it is sought in so wide a band, over such drifts. */
export function thresholdFor({ samples, noise }: SignalWindow, widthHz: number, reachHzPerS: number): number {
  const durationS = durationOf(samples)
  const sweep = reachHzPerS > 0 ? (2 * reachHzPerS + driftStepHzPerS(samples)) * durationS ** 2 : 0
  return detectionThreshold(noise, widthHz * durationS, sweep)
}

export const isInBand = ({ band }: SignalWindow, offsetHz: number): boolean =>
  offsetHz >= band[0] && offsetHz <= band[1]

/** About three deviations of the frequency of a tone at the threshold. */
const DC_BINS = 0.25

/** A converter's offset shows as a steady tone at zero audio frequency. */
export const isDc = ({ plan, samples }: SignalWindow, { offsetHz }: Chirp): boolean =>
  Math.abs(offsetHz + plan.centreHz) * durationOf(samples) < DC_BINS

export const fitTone = (samples: Samples, noise: Noise, start: Chirp, fitDrift: boolean): Tone =>
  measureTone(samples, noise, refineChirp(samples, noise, start, fitDrift))

/** A peak this far above the threshold is surely not noise, so the search may take its shortcuts. */
const CLEAR_RATIO = 2
/** The search's grid loses up to 2.2 dB of a tone, so peaks down to 3 dB below the threshold are fitted. */
const GRID_LOSS = 2

/**
 * The tones anywhere in the baseband that stand clear of the noise, strongest first. Each is subtracted before the
 * next is sought (Högbom's CLEAN), and comes with the samples that still hold it.
 */
export function* extractTones(
  stretch: SignalWindow,
  drifts: DriftRange,
  most: number,
): Generator<{ tone: Tone; samples: Samples }> {
  const { noise, band } = stretch
  const threshold = thresholdFor(stretch, band[1] - band[0], drifts.reachHzPerS)
  let { samples } = stretch
  for (let count = 0; count < most; count++) {
    const peak = strongestChirp(samples, noise, drifts, CLEAR_RATIO * threshold)
    if (peak.power < threshold / GRID_LOSS) return
    const tone = fitTone(samples, noise, peak, drifts.reachHzPerS > 0)
    if (tone.power < threshold) return
    yield { tone, samples }
    samples = withoutTone(samples, tone)
  }
}

/** Each round leaves a fraction of the bias, which is larger for closer tones, and costs a fit of every tone. */
const RELAX_ROUNDS = 3

/**
 * Refits each tone with all the others taken out (Li and Stoica's RELAX), since neighbours bias one another.
 * `samples` hold the wanted tone but not the others, before and after.
 */
export function separate(
  samples: Samples,
  noise: Noise,
  wanted: Tone,
  others: Tone[],
  refit: (samples: Samples, tone: Tone) => Tone,
) {
  let tone = wanted
  let held = samples
  const rest = [...others]
  for (let round = 0; round < RELAX_ROUNDS; round++) {
    held = withoutTone(held, tone)
    rest.forEach((other, i) => {
      held = withTone(held, other)
      rest[i] = fitTone(held, noise, other, other.driftHzPerS !== 0)
      held = withoutTone(held, rest[i])
    })
    held = withTone(held, tone)
    tone = refit(held, tone)
  }
  return { tone, others: rest, samples: held }
}
