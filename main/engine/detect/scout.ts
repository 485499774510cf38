import type { SignalKind } from '../array/station'
import { clamp } from '../core/angles'
import type { Found } from '../core/diagnostics'
import { gapsInSeconds } from '../core/gaps'
import { median } from '../core/statistics'
import { cutOf, FEWEST_WINDOW_SAMPLES, type Windows } from '../core/windows'
import { pieceLength, type Signal } from '../signal/window'
import { type Classified, classify, toneEnergy } from './classify'
import { blanksFor, eachClean, isLeftover } from './clutter/clean'
import { isOnHiddenHum } from './clutter/hum'
import type { Gap } from './clutter/impulses'
import { findNulledTone, isOwnNoise } from './clutter/nulls'
import { isSure, type Observation, observedEnergy } from './observation'
import { rankFor } from './observe'
import { contrastOf } from './tone/contrast'
import { findTone } from './tone/find'
import type { Tone } from './tone/tone'
import { observeTones } from './tones'

/** What a sample of a capture's windows holds. */
export interface Scouting {
  /** Absent if nothing was heard in them. */
  wanted?: Found
  /** The energy that counts with a tone. With `much`, the tone alone would be the lesser part, or a blend of sources. */
  beside: 'little' | 'some' | 'much'
  /** Something from elsewhere that is stronger than the tone. */
  stronger?: Found & { overDb: number }
  /** Impulses are clutter here, and not the signal. */
  blanks: boolean
}

type Heard = Omit<Scouting, 'blanks'>

/** A tone persists if it runs on through this many frames. A voice holds its pitch through two often enough. */
const PROBE_FRAMES = 3
/** Noise, or a band, gives its highest bin this contrast about one time in five; a beacon keyed on for a fifth still has it. */
const LEAST_CONTRAST = 5
/** A tone at the threshold is placed to about half a bin. */
const CONTINUITY_BINS = 2
/** One probe in ten is taken, within these limits: the first is a glance's work, the second a second's at most. */
const PROBES = [8, 48]
/** This many frames settle what the rest would. */
const ENOUGH_FRAMES = 6
/** Less energy than this beside a tone's would narrow its error by under 1%. */
const WORTHWHILE_SHARE = 0.02
/** More than a keyed beacon's sidebands have. */
const MUCH_SHARE = 3

/** 0 to count − 1, ordered so that any first few are spread over them all. */
const spreadOrder = (count: number): number[] =>
  [...Array(count).keys()].sort((a, b) => (((a + 1) * 0.618) % 1) - (((b + 1) * 0.618) % 1))

const runsOn = (before: Tone, after: Tone, frameS: number): boolean =>
  Math.abs(after.offsetHz - before.offsetHz - ((before.driftHzPerS + after.driftHzPerS) * frameS) / 2) * frameS <
  CONTINUITY_BINS

const isHeard = ({ observations: [one] }: Classified): boolean => !!one && isSure(one)

const summarise = (kind: SignalKind, observations: Observation[]): Found => ({
  kind,
  lowHz: median(observations.map(({ band }) => band[0])),
  highHz: median(observations.map(({ band }) => band[1])),
})

export function energyBeside(tones: Observation[]): Scouting['beside'] {
  const shares = tones.map((tone) => observedEnergy(tone) / toneEnergy(tone) - 1)
  const isBlend = tones.some(({ parts }) => parts.some((part) => part.components.length > 1))
  return isBlend || median(shares) > MUCH_SHARE ? 'much' : Math.max(...shares) > WORTHWHILE_SHARE ? 'some' : 'little'
}

function aroundTone(frames: Classified[]): Heard {
  const lists = frames.flatMap(({ withTone }) => (withTone ? [withTone] : []))
  const tones = lists.map(([tone]) => tone)
  const passed = frames.flatMap(({ withTone: [tone, other] = [], observations: [first] }) =>
    other && observedEnergy(other) > observedEnergy(tone)
      ? [
          {
            other,
            kind: first.kind === 'pulses' ? first.kind : other.kind,
            ratio: observedEnergy(other) / observedEnergy(tone),
          },
        ]
      : [],
  )
  const stronger =
    passed.length > lists.length / 3
      ? {
          ...summarise(
            passed[0].kind,
            passed.map(({ other }) => other),
          ),
          overDb: 10 * Math.log10(median(passed.map(({ ratio }) => ratio))),
        }
      : undefined
  return { wanted: summarise('tone', tones), beside: energyBeside(tones), stronger }
}

/** With no tone that persists, the kind that most frames hold. */
function byVote(frames: Classified[], amidStatic: boolean): Heard {
  const [most] = (['tone', 'band', 'pulses'] as const)
    .map((kind) => frames.filter(({ observations }) => observations[0].kind === kind))
    .sort((a, b) => b.length - a.length)
  if (most.length === 0) return { beside: 'little' }
  const firsts = most.map(({ observations }) => observations[0])
  // Faint crashes show at a new frequency each time, where a transmitter keeps to its own.
  const { lowHz, highHz } = summarise(firsts[0].kind, firsts)
  const staying = firsts.filter(({ band }) => Math.abs(band[0] - lowHz) + Math.abs(band[1] - highHz) < highHz - lowHz)
  if (amidStatic && firsts[0].kind === 'pulses' && staying.length < ENOUGH_FRAMES / 2) return { beside: 'little' }
  return firsts[0].kind === 'tone' ? aroundTone(most) : { wanted: summarise(firsts[0].kind, firsts), beside: 'little' }
}

/** The first frame of each run that no gap in the capture breaks. Empty if it has no gaps, or no such run. */
function unbrokenRuns({ capture }: Signal, frames: Windows): number[] {
  if (!capture.gaps) return []
  const broken = { ...frames, gaps: gapsInSeconds(capture.gaps, capture.sampleRateHz) }
  const firsts: number[] = []
  for (let index = 0, run = 0; index < frames.count; index++) {
    run = cutOf(broken, index) ? 0 : run + 1
    if (run > 0 && run % PROBE_FRAMES === 0) firsts.push(index + 1 - PROBE_FRAMES)
  }
  return firsts
}

/** Looks at a few runs of frames, spread through a capture, for a tone that persists or else the strongest signal. */
function listen(
  signal: Signal,
  longestFrameS: number,
  spanS?: [number, number],
  onGuess?: (guess: Scouting) => void,
): { heard: Heard; persists?: boolean; gaps: Gap[] } {
  const gaps: Gap[] = []
  const { capture, plan } = signal
  const wholeS = capture.frames / capture.sampleRateHz
  const [fromS, toS] = (spanS ?? [0, wholeS]).map((timeS) => clamp(timeS, 0, wholeS))
  const durationS = toS - fromS
  const frameS = Math.min(longestFrameS, durationS / PROBE_FRAMES, pieceLength(plan) / plan.rateHz)
  if (frameS * plan.rateHz < FEWEST_WINDOW_SAMPLES) return { heard: { beside: 'little' }, gaps }
  const [skipped, count] = [Math.floor(fromS / frameS), Math.floor(durationS / frameS + 1e-9)]
  const frames = { windowS: frameS, hopS: frameS, count: skipped + count }
  const unbroken = unbrokenRuns(signal, frames).filter((first) => first >= skipped)
  const places = unbroken.length || Math.floor(count / PROBE_FRAMES)
  const probes = Math.min(places, Math.ceil(clamp(places / 10, PROBES[0], PROBES[1])))
  const [heard, persistent]: Classified[][] = [[], []]
  for (const probe of spreadOrder(probes)) {
    const first =
      unbroken[Math.floor(((probe + 0.5) * places) / probes)] ??
      skipped + Math.round(((probe + 0.5) * count) / probes - PROBE_FRAMES / 2)
    const run: Classified[] = []
    let last: Tone | undefined
    let persists = true
    for (let frame = first; frame < first + PROBE_FRAMES; frame++) {
      // One vote from each probe is enough, where there are several.
      const isVoting = heard.length < ENOUGH_FRAMES && (probes < PROBE_FRAMES || !run.some(isHeard))
      if (!persists && !isVoting) break
      const [stretch] = eachClean(signal, frames, frame, frame + 1)
      const plain = stretch.whole()
      gaps.push(...stretch.removed().gaps)
      const unaided = findTone(plain, true)
      const nulled = findNulledTone(plain, unaided)
      // A wide signal hides the hum beneath it, which nulling that signal lays bare.
      const isNulled =
        !!nulled?.found &&
        !isOwnNoise(nulled) &&
        !isOnHiddenHum(nulled.found.tone.offsetHz, frameS, stretch.removed().hums)
      const { window, found } = isNulled ? nulled : { window: plain, found: unaided }
      const sure = found?.flags.length === 0 ? found : undefined
      persists &&=
        !!sure && (!last || runsOn(last, sure.tone, frameS)) && contrastOf(sure, window.noise) > LEAST_CONTRAST
      last = sure?.tone
      if (!persists && !isVoting) break
      // A null is made for the tone's frequency, and says nothing of the energy elsewhere.
      const alone = isNulled && persists && sure ? observeTones(window, [sure.tone]) : undefined
      const { observations, withTone } = alone
        ? { observations: alone, withTone: alone }
        : classify(plain, isNulled ? undefined : sure, rankFor(1))
      run.push({ observations: observations.filter((one) => !isLeftover(stretch, one)), withTone })
    }
    if (persists) persistent.push(...run)
    if (persistent.length >= ENOUGH_FRAMES) break
    const hadNothing = heard.length === 0
    heard.push(...run.filter(isHeard))
    if (!onGuess || !hadNothing || heard.length === 0) continue
    const guess = persists ? aroundTone(run) : byVote(heard, false)
    onGuess({ ...guess, blanks: blanksFor(guess.wanted?.kind, signal) })
  }
  return persistent.length > 0
    ? { heard: aroundTone(persistent), persists: true, gaps }
    : { heard: byVote(heard, isStatic(signal, gaps)), gaps }
}

/** A transmitter's pulses are about equally strong. Crashes of static spread over 6 dB and more. */
const STATIC_SPREAD_DB = 3

function isStatic({ hasStatic }: Signal, gaps: Gap[]): boolean {
  if (!hasStatic || gaps.length === 0) return false
  const levelsDb = gaps.map(({ energy }) => 10 * Math.log10(energy))
  const usualDb = median(levelsDb)
  // The median deviation passes over the pulses that a frame's edge cuts.
  return median(levelsDb.map((levelDb) => Math.abs(levelDb - usualDb))) / 0.6745 > STATIC_SPREAD_DB
}

/**
 * Finds what a capture holds. Impulses are clutter beside a tone that persists, or where they are like static and
 * `hasStatic` says that the band has any. Otherwise they may be the signal, and it listens again with them left in.
 * `onGuess` hears early what the answer will likely be: a lone tone at first, and then what was first heard.
 */
export function scout(
  signal: Signal,
  longestFrameS: number,
  spanS?: [number, number],
  onGuess?: (guess: Scouting) => void,
): Scouting {
  onGuess?.({ wanted: { kind: 'tone', lowHz: signal.band[0], highHz: signal.band[1] }, beside: 'little', blanks: true })
  const { heard, persists, gaps } = listen(signal, longestFrameS, spanS, onGuess)
  if (persists || isStatic(signal, gaps)) return { ...heard, blanks: true }
  const whole =
    gaps.length > 0
      ? listen({ ...signal, removes: signal.removes.filter((kind) => kind !== 'impulses') }, longestFrameS, spanS).heard
      : heard
  const kind = whole.wanted?.kind
  return { ...whole, blanks: kind === heard.wanted?.kind && blanksFor(kind, signal) }
}
