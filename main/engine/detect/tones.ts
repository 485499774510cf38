import { energyOf } from '../core/complex-matrix'
import { DYNAMIC_RANGE } from '../core/kernels/shared'
import { type Phasors, scaled, times } from '../core/phasors'
import { durationOf, type Samples } from '../signal/samples'
import { piecesOfSamples, type SignalWindow } from '../signal/window'
import { type Bands, detectBands } from './energy/band'
import type { Pieces } from './energy/bins'
import { type Observation, strongestFirst, toneObservation } from './observation'
import { joinBySource, sharesSource } from './same-source'
import { extractTones, fitTone, isDc, isInBand, separate } from './tone/extract'
import type { ToneDetection } from './tone/find'
import { type Tone, withoutTone } from './tone/tone'

/** Tones, and what is left of the window without them. */
export interface Tones {
  tones: Tone[]
  rest: Samples
}

export const oneTone = ({ tone, samples }: ToneDetection): Tones => ({
  tones: [tone],
  rest: withoutTone(samples, tone),
})

/** From farther than this many bins, a tone's sidelobes are 40 dB down. */
const NEAR_BINS = 32

/**
 * Every tone in the band, strongest first. Neighbours are refitted as each is found, or what they leave of each other
 * would pass for the next. A source may make two.
 */
export function everyTone(window: SignalWindow, first: ToneDetection, sources: number): Tones {
  const { noise } = window
  const drifts = { centreHzPerS: 0, reachHzPerS: window.fastestDriftHzPerS }
  const refit = (samples: Samples, tone: Tone): Tone => fitTone(samples, noise, tone, true)
  let found: Tone[] = []
  let rest = window.samples
  while (found.length < 2 * sources + 2) {
    const [next] = extractTones({ ...window, samples: rest }, drifts, 1)
    if (!next) break
    const near = found.filter(({ offsetHz }) => Math.abs(offsetHz - next.tone.offsetHz) * durationOf(rest) < NEAR_BINS)
    const fitted = near.length > 0 ? separate(rest, noise, next.tone, near, refit) : { ...next, others: [] }
    found = [...found.filter((tone) => !near.includes(tone)), ...fitted.others, fitted.tone]
    rest = withoutTone(fitted.samples, fitted.tone)
  }
  const wanted = found
    .filter((one) => isInBand(window, one.offsetHz) && !isDc(window, one))
    .sort((a, b) => b.power - a.power)
  const tones = wanted.filter(({ power }) => power > DYNAMIC_RANGE * wanted[0].power)
  return tones.length > 1 ? { tones, rest } : oneTone(first)
}

/** Closer than this many bins, two tones cannot be fitted apart, and each holds some of both. */
const RESOLVED_BINS = 2

const observationOf = ({ plan }: SignalWindow, tone: Tone, phasors: Phasors = tone.phasors): Observation =>
  toneObservation({ audioHz: plan.centreHz + tone.offsetHz, components: [phasors] }, tone.lagS)

function joinTones(window: SignalWindow, observations: Observation[]): Observation[] {
  const isUnresolved = (a: Observation, b: Observation): boolean =>
    a.kind === 'tone' &&
    b.kind === 'tone' &&
    Math.abs(a.parts[0].audioHz - b.parts[0].audioHz) * durationOf(window.samples) < RESOLVED_BINS
  return joinBySource(observations, window.steeringHz, isUnresolved)
}

export const observeTones = (window: SignalWindow, tones: Tone[]): Observation[] =>
  joinTones(
    window,
    tones.map((tone) => observationOf(window, tone)),
  )

export const piecesOf = (window: SignalWindow, samples: Samples, rank: number): Pieces => ({
  ...window,
  rank,
  length: samples.length,
  pieces: () => piecesOfSamples(window.plan, samples),
})

/** A tone whitened as the bands are. Where they are its own sidebands, they were no noise to it, and it is restated. */
function besideBands(window: SignalWindow, tone: Tone, { observations, gains }: Bands): Observation {
  const whitened = scaled(tone.transform, (i) => gains[i])
  const withNoise = (power: number): Observation => observationOf(window, tone, times(whitened, power ** -0.5))
  const plain = withNoise(energyOf(whitened) / tone.power)
  const own = observations.find((band) => sharesSource(plain, band, window.steeringHz))
  if (!own) return plain
  const gapHz = ({ audioHz }: { audioHz: number }): number => Math.abs(audioHz - plain.parts[0].audioHz)
  const nearest = own.parts.reduce((best, part) => (gapHz(part) < gapHz(best) ? part : best))
  return withNoise(nearest.noise * window.samples.length)
}

/** The tones, each with the energy from its own direction, and then the bands from elsewhere. */
export function observeWithEnergy(window: SignalWindow, { tones, rest }: Tones, rank: number): Observation[] {
  const found = detectBands(piecesOf(window, rest, rank))
  const bands = { ...found, observations: found.observations.filter(({ sigmas }) => sigmas === undefined) }
  if (bands.observations.length === 0) return observeTones(window, tones)
  // Only what shares a steering vector with a tone can be compared with it.
  const isNear = ({ audioHz }: { audioHz: number }): boolean =>
    tones.some(({ offsetHz }) => Math.abs(audioHz - window.plan.centreHz - offsetHz) < window.steeringHz)
  const only = (near: boolean) =>
    bands.observations
      .map((band) => ({ ...band, parts: band.parts.filter((part) => isNear(part) === near) }))
      .filter(({ parts }) => parts.length > 0)
  const near = { ...bands, observations: only(true) }
  const joined = joinTones(window, [...tones.map((tone) => besideBands(window, tone, near)), ...near.observations])
  const others = [...joined.filter(({ kind }) => kind !== 'tone'), ...only(false)]
  return [...joined.filter(({ kind }) => kind === 'tone'), ...strongestFirst(others)]
}
