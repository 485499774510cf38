import type { Flag } from '../../core/flags'
import { times } from '../../core/phasors'
import { durationOf, type Samples } from '../../signal/samples'
import { cosineTaper } from '../../signal/spectrum'
import type { SignalWindow } from '../../signal/window'
import type { DriftRange } from './drift'
import { extractTones, fitTone, isDc, isInBand, separate, thresholdFor } from './extract'
import type { Guide } from './guide'
import { strongestPeak } from './search'
import { isSkirt } from './skirts'
import { surroundingsOf } from './surroundings'
import { measureTone, type Tone, withoutTone } from './tone'

export interface ToneDetection {
  tone: Tone
  /** The window with unwanted tones taken out. */
  samples: Samples
  /** Those tones. */
  others?: Tone[]
  flags: Flag[]
  /** It was measured where a guide put it, and may be only noise. */
  isBlind?: boolean
}

/** Each tone subtracted costs another search. After this many, the band is searched directly. */
const MOST_UNWANTED = 4
/**
 * A crash of static has a prominence near 1. The faintest detectable tone has about 10 on three inputs and 6 on seven,
 * but 3 on 24, where this limit and not the threshold decides.
 */
const LEAST_PROMINENCE = 4
/** Nearer than this, which is just outside the main lobe, a neighbour may be the tone's own fading or keying. */
const RESOLVED_BINS = 1.5
/** Hann's taper costs a steady tone a factor of 1.5. Twice that spares one that is keyed or noisy. */
const TAPER_LOSS = 3
/** The search's grid loses up to 2.2 dB of a tone, so a peak with this share of the threshold may yet pass it. */
const GRID_SHARE = 0.5

interface Search {
  drifts: DriftRange
  threshold: number
  accepts(offsetHz: number): boolean
  fit(samples: Samples, start: Pick<Tone, 'offsetHz' | 'driftHzPerS'>): Tone
}

type Candidate = Pick<ToneDetection, 'tone' | 'samples' | 'others'>

/** Subtracts a weaker neighbour that disturbs the tone, if one can be told from it. */
function withoutNeighbour(stretch: SignalWindow, search: Search, found: Candidate): Candidate {
  const rest = { ...stretch, samples: withoutTone(found.samples, found.tone) }
  const [next] = extractTones(rest, search.drifts, 1)
  if (!next || Math.abs(next.tone.offsetHz - found.tone.offsetHz) * durationOf(rest.samples) < RESOLVED_BINS)
    return found
  const parted = separate(withoutTone(found.samples, next.tone), stretch.noise, found.tone, [next.tone], search.fit)
  return { ...parted, others: [...(found.others ?? []), ...parted.others] }
}

/** Checks that a candidate is a tone and no leftover or click, and states it in units of what really surrounds it. */
function confirm(stretch: SignalWindow, search: Search, candidate: Candidate, unwanted: Tone[]) {
  const { noise } = stretch
  let found = candidate
  if (unwanted.length > 0) {
    found = separate(found.samples, noise, found.tone, unwanted, search.fit)
    // What is left of a subtracted tone leaks through a plain window, but not through a tapered one.
    const tapered = measureTone(found.samples, noise, found.tone, cosineTaper(found.samples.length, 0.5))
    if (tapered.power < search.threshold / TAPER_LOSS) return undefined
  }
  const lines = [...(stretch.lines ?? []), ...unwanted.filter((one) => isDc(stretch, one))]
  if (isSkirt(found.samples, noise, found.tone, lines)) return undefined
  let around = surroundingsOf(found.samples, noise, found.tone)
  if (around.excess > 1 && search.drifts.reachHzPerS > 0) {
    found = withoutNeighbour(stretch, search, found)
    around = surroundingsOf(found.samples, noise, found.tone)
  }
  const { tone, samples, others } = found
  const { offsetHz, driftHzPerS, transform } = tone
  const power = tone.power / around.excess
  if (around.prominence < LEAST_PROMINENCE || power < search.threshold || !search.accepts(offsetHz)) return undefined
  const phasors = around.excess > 1 ? times(tone.phasors, around.excess ** -0.5) : tone.phasors
  return { samples, others, tone: { offsetHz, driftHzPerS, transform, power, phasors, lagS: around.lagS } }
}

/** The tone right where a guide puts it, which is better than any search when it is too faint to find. */
function measureBlind({ noise }: SignalWindow, samples: Samples, guide: Pick<Tone, 'offsetHz' | 'driftHzPerS'>) {
  const tone = measureTone(samples, noise, guide)
  const { prominence, excess } = surroundingsOf(samples, noise, tone)
  const level = Math.max(excess, prominence < LEAST_PROMINENCE ? tone.power / prominence / noise.inputs : 1)
  return {
    samples,
    tone: { ...tone, power: tone.power / level, phasors: times(tone.phasors, level ** -0.5) },
  }
}

/**
 * The wanted tone: the one its guide points to, or else the strongest in the search band. Stronger tones elsewhere
 * are subtracted first, since their sidelobes would pull its phases or be taken for it.
 */
export function findTone(stretch: SignalWindow, followDrift: boolean, guide?: Guide): ToneDetection | undefined {
  const { noise, band, plan } = stretch
  const drifts = followDrift
    ? { centreHzPerS: 0, reachHzPerS: stretch.fastestDriftHzPerS }
    : { centreHzPerS: guide?.driftHzPerS ?? 0, reachHzPerS: 0 }
  const search: Search = {
    drifts,
    threshold: thresholdFor(stretch, guide ? 2 * guide.toleranceHz : band[1] - band[0], drifts.reachHzPerS),
    accepts: (hz) => isInBand(stretch, hz) && (!guide || Math.abs(hz - guide.offsetHz) <= guide.toleranceHz),
    fit: (samples, start) => fitTone(samples, noise, start, followDrift),
  }
  const flags: Flag[] = guide?.crowded ? ['interference'] : []
  const unwanted: Tone[] = []
  let { samples } = stretch
  let dc: ToneDetection | undefined
  for (const candidate of extractTones(stretch, drifts, MOST_UNWANTED)) {
    const { tone } = candidate
    if (search.accepts(tone.offsetHz) && !isDc(stretch, tone)) {
      const found = confirm(stretch, search, candidate, unwanted)
      if (found) return { flags, ...found }
      break
    }
    if (search.accepts(tone.offsetHz) && plan.iq) dc ??= { ...candidate, flags: ['dc-offset'] }
    unwanted.push(tone)
    samples = withoutTone(candidate.samples, tone)
  }
  if (guide || unwanted.length === MOST_UNWANTED) {
    const peak = strongestPeak(samples, noise, [guide?.driftHzPerS ?? 0], search.accepts)
    // A guide's track is better than a faint tone's own estimate of it, which chases the noise.
    const isWorthFitting = peak.power > search.threshold * (guide?.unconditional ? 1 : GRID_SHARE)
    const found = isWorthFitting && confirm(stretch, search, { samples, tone: search.fit(samples, peak) }, unwanted)
    if (found) return { flags, ...found }
  }
  return (
    dc ??
    (guide?.unconditional && isInBand(stretch, guide.offsetHz)
      ? { ...measureBlind(stretch, samples, guide), flags, isBlind: true }
      : undefined)
  )
}
