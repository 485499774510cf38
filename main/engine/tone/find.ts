import { durationOf, type Samples } from '../baseband/samples'
import { cosineTaper } from '../baseband/spectrum'
import type { Flag } from '../track/flags'
import type { Chirp } from './chirp'
import { refineChirp } from './refine'
import { strongestPeak } from './search'
import { inSurroundings } from './surroundings'
import { detectionThreshold } from './threshold'
import { measureTone, type Tone, withoutTone } from './tone'
import type { SignalWindow } from './window'

export interface Sighting {
  tone: Tone
  /** The window with stronger, unwanted tones taken out. */
  samples: Samples
  flags: Flag[]
}

const MOST_UNWANTED = 4

/**
 * The strongest tone in the search band, if any stands clear of the noise. Stronger tones elsewhere are subtracted
 * first, since their sidelobes would otherwise be taken for it.
 */
export function findTone(stretch: SignalWindow): Sighting | undefined {
  const { noise, band, plan } = stretch
  const durationS = durationOf(stretch.samples)
  const threshold = detectionThreshold(noise, (band[1] - band[0]) * durationS, 0)
  const inBand = (offsetHz: number): boolean => offsetHz >= band[0] && offsetHz <= band[1]
  const isDc = (chirp: Chirp): boolean => Math.abs(chirp.offsetHz + plan.centreHz) * durationS < 0.25
  let { samples } = stretch
  let dc: Sighting | undefined
  for (let unwanted = 0; unwanted <= MOST_UNWANTED; unwanted++) {
    const peak = strongestPeak(samples, noise, [0], unwanted < MOST_UNWANTED ? undefined : inBand)
    if (peak.power < threshold / 2) break
    const tone = measureTone(samples, noise, refineChirp(samples, noise, peak, false))
    if (tone.power < threshold) break
    if (inBand(tone.offsetHz) && !isDc(tone)) {
      // What is left of a subtracted tone leaks through a plain window, but not through a tapered one.
      const tapered = unwanted > 0 ? measureTone(samples, noise, tone, cosineTaper(samples.length, 0.5)) : tone
      const clear = tapered.power > threshold / 3 && inSurroundings(samples, noise, tone)
      if (clear && clear.power > threshold) return { tone: clear, samples, flags: [] }
    } else if (inBand(tone.offsetHz) && plan.iq) dc ??= { tone, samples, flags: ['dc-offset'] }
    samples = withoutTone(samples, tone)
  }
  return dc
}
