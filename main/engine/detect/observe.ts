import type { SignalChoice } from '../array/station'
import { energyOf } from '../core/complex-matrix'
import type { Flag } from '../core/flags'
import { type Phasors, times } from '../core/phasors'
import { sum } from '../core/statistics'
import { isLost, type Windows } from '../core/windows'
import { flagsOf, type Signal, type SignalWindow, type Stretch } from '../signal/window'
import { classify } from './classify'
import { type CleanStretch, eachClean, isLeftover } from './clutter/clean'
import { allowForHum } from './clutter/hum'
import { blankedSamples } from './clutter/impulses'
import { findNulledTone, noiseReport, restore } from './clutter/nulls'
import { detectBands } from './energy/band'
import { detectPulses } from './energy/pulses'
import { type Clutter, type Measurement, NOTHING, type Observation, observedEnergy } from './observation'
import { envelopeOf, isSplatter } from './tone/envelope'
import { findTone, type ToneDetection } from './tone/find'
import type { Guidance, Guide } from './tone/guide'
import { everyTone, observeTones, observeWithEnergy, oneTone } from './tones'

/** What to look for in each window. */
export interface Detecting {
  /** With `auto`, each window is judged on its own. */
  signal: SignalChoice
  /** A tone brings the energy from its own direction. */
  withEnergy: boolean
  /** Bands from elsewhere are sources too, after the tones. */
  withOthers: boolean
  /** The most sources that are wanted. */
  sources: number
  /** A lone tone keeps its envelope, in which crossed loops can find two rays. */
  withEnvelope?: boolean
}

/** How a method that works on a tone's waveform takes part in detection. */
export interface ToneMethod {
  followsDrift: boolean
  measure(detection: ToneDetection, window: SignalWindow): Observation
}

/** Even where one source is wanted, two more must show, or they would be averaged into it. */
export const rankFor = (sources: number): number => Math.max(3, sources + 1)

function observeToneOnly(
  window: SignalWindow,
  found: ToneDetection | undefined,
  detecting: Detecting,
  guide?: Guide,
): Observation[] {
  const { signal, sources, withEnergy, withOthers } = detecting
  // A tone that is doubtful, or too faint to find without a guide, has no direction to gather energy from.
  const isFound = found && found.flags.length === 0 && !found.isBlind
  const alone = (): Observation[] => (found ? [withFlags(observeTones(window, [found.tone])[0], found.flags)] : [])
  if (signal === 'auto' && !guide) {
    const { observations } = classify(window, isFound ? found : undefined, rankFor(sources))
    if (observations[0]?.kind !== 'tone') return observations.length > 0 ? observations : alone()
  }
  if (!isFound || (sources === 1 && !withEnergy)) return alone()
  const tones = sources > 1 && !guide ? everyTone(window, found, sources) : oneTone(found)
  return observeWithEnergy(window, tones, rankFor(sources)).filter(({ kind }) => withOthers || kind === 'tone')
}

/** Leaving out the rest of a signal's energy widens its error by 5% at most. */
const ENVELOPE_SHARE = 0.9

function observeTone(window: SignalWindow, found: ToneDetection | undefined, detecting: Detecting, guide?: Guide) {
  const observations = observeToneOnly(window, found, detecting, guide)
  const [first, ...rest] = observations
  if (!detecting.withEnvelope || !found || first?.kind !== 'tone') return observations
  // Among several tones, each has been fitted apart from the rest, and the envelope would count them again.
  const isLone =
    first.parts[0].audioHz === window.plan.centreHz + found.tone.offsetHz && rest.every(({ kind }) => kind !== 'tone')
  if (!isLone) return observations
  const envelope = envelopeOf(window, found)
  // Energy close beside the tone, such as its other ray, is in the envelope already.
  const held = sum(envelope.blocks.map((block) => energyOf(block) - block.length / 2))
  const isWithin = first.parts.length === 1 || held > ENVELOPE_SHARE * observedEnergy(first)
  return isWithin ? [{ ...first, parts: first.parts.slice(0, 1), envelope }, ...rest] : observations
}

type Observed = Pick<Measurement, 'observations'> & Pick<Clutter, 'noise'>

function oneLookOf({ parts }: Observation): Phasors[] {
  const looks = sum(parts.map((part) => part.looks))
  return parts.flatMap(({ components }) => components.map((vector) => times(vector, looks ** -0.5)))
}

/** Local noise is nulled unless it is wanted: as another source, as the tone's own energy, or for lack of any tone. */
function observeAmidNoise(window: SignalWindow, detecting: Detecting, guide?: Guide, method?: ToneMethod): Observed {
  if (method) {
    const found = findTone(window, method.followsDrift, guide)
    return { observations: found ? [withFlags(method.measure(found, window), found.flags)] : [] }
  }
  const found = findTone(window, true, guide)
  // What is wanted is not nulled, and with an uneven spectrum it is not reported either.
  const isMoot = found && (detecting.withEnergy || detecting.withOthers) && window.noise.colour
  const suspect = isMoot ? undefined : findNulledTone(window, found, guide)
  const isOwn =
    suspect &&
    found &&
    detecting.withEnvelope &&
    isSplatter(envelopeOf(window, found), oneLookOf(noiseReport(suspect).observation))
  const nulled = isOwn ? undefined : suspect
  const isWanted = found
    ? detecting.withEnergy || detecting.withOthers
    : !nulled?.found && detecting.signal === 'auto' && !guide
  if (!nulled || isWanted) {
    // Unless it fills the band evenly, what comes from the tone's direction is taken for its modulation.
    const isNoise = nulled?.outcome === 'own-direction' && !window.noise.colour
    return {
      observations: observeTone(window, found, detecting, guide),
      noise: isNoise ? noiseReport(nulled) : undefined,
    }
  }
  const noise = noiseReport(nulled)
  const tones = observeTone(
    nulled.window,
    nulled.found,
    { ...detecting, signal: 'tone', withEnergy: false, withOthers: false, withEnvelope: false },
    guide,
  )
  const observations = tones.map((one) => restore(one, nulled))
  return { observations: detecting.withOthers ? [...observations, noise.observation] : observations, noise }
}

const withFlags = (observation: Observation, flags: Flag[]): Observation =>
  flags.length > 0 ? { ...observation, flags: [...flags, ...observation.flags] } : observation

function observe(stretch: CleanStretch, detecting: Detecting, guide?: Guide, method?: ToneMethod): Observed {
  const signal = guide ? (guide.kind ?? 'tone') : detecting.signal
  if (signal === 'tone' || signal === 'auto') return observeAmidNoise(stretch.whole(), detecting, guide, method)
  const [lowHz, highHz] = stretch.band
  const band: Stretch['band'] = guide
    ? [Math.max(lowHz, guide.offsetHz - guide.toleranceHz), Math.min(highHz, guide.offsetHz + guide.toleranceHz)]
    : stretch.band
  if (band[0] >= band[1]) return { observations: [] }
  const { observations } = (signal === 'band' ? detectBands : detectPulses)({
    rank: rankFor(detecting.sources),
    ...stretch,
    band,
  })
  return { observations: observations.map((one) => withFlags(one, guide?.crowded ? ['interference'] : [])) }
}

export function measureStretch(
  stretch: CleanStretch,
  detecting: Detecting,
  guide?: Guidance,
  method?: ToneMethod,
): Measurement {
  if (guide === 'absent') return NOTHING
  const { observations: all, noise } = observe(stretch, detecting, guide, method)
  const { gaps, hums } = stretch.removed()
  const observations = all
    .filter((one) => !isLeftover(stretch, one, detecting.signal !== 'auto'))
    .slice(0, detecting.sources + 1)
    .map((one) => allowForHum(one, stretch, stretch.length / stretch.plan.rateHz, hums))
  const flags = flagsOf(stretch.marks())
  const clutter: Clutter = {
    ...(gaps.length > 0 && { blankedShare: blankedSamples(gaps) / stretch.length }),
    ...(hums.length > 0 && { mainsHz: hums[0].mainsHz }),
    ...(noise && { noise }),
  }
  return Object.keys(clutter).length > 0 ? { observations, flags, clutter } : { observations, flags }
}

export function measureWindows(
  signal: Signal,
  windows: Windows,
  { from, to }: { from: number; to: number },
  detecting: Detecting,
  method?: ToneMethod,
  guides?: Guidance[],
): Measurement[] {
  const guideAt = (i: number): Guidance => (isLost(windows, from + i) ? 'absent' : guides?.[i])
  const wanted = Array.from({ length: to - from }, (_, i) => guideAt(i))
  // Between passes and inside a gap there is nothing to measure, and the capture need not even be read.
  if (wanted.every((guide) => guide === 'absent')) return wanted.map(() => NOTHING)
  return Array.from(eachClean(signal, windows, from, to), (stretch, i) =>
    measureStretch(stretch, detecting, wanted[i], method),
  )
}
