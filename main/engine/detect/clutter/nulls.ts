import { combine, energyOf, orthonormalise, rejectFrom, totalEnergy } from '../../core/complex-matrix'
import type { NullOutcome } from '../../core/diagnostics'
import type { Flag } from '../../core/flags'
import { floatsAt, kernels, put, withScratch } from '../../core/kernels/wasm'
import { inner, type Phasors, scaled, times } from '../../core/phasors'
import { sum } from '../../core/statistics'
import type { Windows } from '../../core/windows'
import { isPlain, measureNoise } from '../../signal/noise'
import { asSample, type Samples } from '../../signal/samples'
import type { Signal, SignalWindow } from '../../signal/window'
import { isInPhase } from '../energy/strays'
import { besideCoherentNoise, type Clutter, type Observation } from '../observation'
import { type Chirp, transformAt, withChirp } from '../tone/chirp'
import { findTone, type ToneDetection } from '../tone/find'
import type { Guide } from '../tone/guide'
import { eachClean } from './clean'
import { type LocalNoise, surveyNoise } from './local-noise'

/** A window whose local noise is no stronger than its inputs' own. Its inputs are mixed, so its phases mean nothing. */
export interface Nulled {
  window: SignalWindow
  noise: LocalNoise
}

const powerOf = ({ interferers }: LocalNoise): number => totalEnergy(interferers)

/** Undoes the whitening: √(I + Σ n·nᴴ) · z, for orthogonal n. */
function unwhiten(z: Phasors, interferers: Phasors[]): Phasors {
  const weights = interferers.flatMap((n) =>
    inner(n, z).map((part) => (part * ((1 + energyOf(n)) ** 0.5 - 1)) / energyOf(n)),
  )
  const change = combine(interferers, Float64Array.from(weights))
  return z.map((part, i) => part + change[i])
}

function whiten(samples: Samples, { gains, interferers }: LocalNoise): Samples {
  const { lanes, length } = samples
  return withScratch(() => {
    const address = put(samples.data)
    kernels.scaleInputs(address, 4 * lanes, length, put(Float32Array.from({ length: lanes }, (_, i) => gains[i] ?? 0)))
    for (const n of interferers)
      kernels.addAlong(
        address,
        4 * lanes,
        length,
        put(asSample(n, lanes)),
        ((1 + energyOf(n)) ** -0.5 - 1) / energyOf(n),
      )
    return { ...samples, data: floatsAt(address, samples.data.length).slice() }
  })
}

function nulledBy(window: SignalWindow, noise: LocalNoise): Nulled {
  const samples = whiten(window.samples, noise)
  const measured = measureNoise(samples, window.plan.passHz, 0)
  // The inputs are level already, and weighing them apart again would bend the null.
  const level = sum(measured.weights) / measured.inputs
  const weights = measured.weights.map((weight) => weight && level)
  const lines = window.lines?.map((line) => ({
    ...line,
    transform: scaled(line.transform, (i) => noise.gains[i]),
  }))
  return { noise, window: { ...window, samples, lines, leastPower: 0, noise: { ...measured, weights } } }
}

/** Noise that is flat and independent has no local part. */
const mayBeLocal = ({ removes, noise }: SignalWindow): boolean => removes.includes('local-noise') && !isPlain(noise)

/** The noise beside a tone, which is taken out first, or its leakage would pass for noise from its own direction. */
function besideTone(window: SignalWindow, chirp: Chirp): LocalNoise | undefined {
  const samples = withChirp(window.samples, chirp, transformAt(window.samples, chirp), -1)
  return surveyNoise({ ...window, samples })?.beside(chirp.offsetHz)
}

function besideLikeliest(window: SignalWindow, offsetHz?: number): LocalNoise | undefined {
  const survey = surveyNoise(window)
  return survey?.beside(offsetHz ?? survey.likeliestHz())
}

/** The windows free of all clutter, for a search that only compares powers. Each lasts until the next. */
export function* eachQuietened(signal: Signal, windows: Windows, from: number, to: number): Generator<SignalWindow> {
  for (const stretch of eachClean(signal, windows, from, to)) {
    const window = stretch.whole()
    const noise = mayBeLocal(window) ? besideLikeliest(window) : undefined
    yield noise ? nulledBy(window, noise).window : window
  }
}

/** With less than this share of a tone outside the null, the noise is from its own direction. */
const OWN_SHARE = 0.02
/** With less than this, a null costs more than the noise does. */
const NEAR_SHARE = 0.25

export interface NulledTone extends Nulled {
  found?: ToneDetection
  /** The share of the tone that lies outside the noise's directions; 1 if the noise hides that. */
  outsideShare: number
  outcome: NullOutcome
}

function outsideShareOf({ tone }: ToneDetection, noise: LocalNoise): number {
  const phasors = unwhiten(tone.phasors, noise.interferers)
  const outside = energyOf(rejectFrom(phasors, orthonormalise(noise.interferers)))
  // The noise's own share of what lies along it is under five times its mean in 99 windows of 100.
  return outside / (outside + Math.max(0, energyOf(phasors) - outside - 5 * powerOf(noise)))
}

/** Each null takes an element. Three give a direction, but among several nulls only a fourth tells it from a false one. */
function nullsFor({ gains }: LocalNoise): number {
  const elements = gains.filter(Boolean).length
  return Math.max(Math.min(1, elements - 3), elements - 4, 0)
}

/** Seeks the tone with the local noise nulled, given what was found without. Nothing if there is no such noise. */
export function findNulledTone(window: SignalWindow, plain?: ToneDetection, guide?: Guide): NulledTone | undefined {
  if (!mayBeLocal(window)) return undefined
  const seek = (noise: LocalNoise | undefined) => {
    const nulled = noise && nulledBy(window, noise)
    return nulled && { ...nulled, found: findTone(nulled.window, true, guide) }
  }
  const first = plain ? undefined : seek(besideLikeliest(window, guide?.offsetHz))
  const tone = (plain ?? first?.found)?.tone
  const result = tone ? seek(besideTone(window, tone)) : first
  if (!result) return undefined
  const { found, noise } = result
  const outsideShare = found ? outsideShareOf(found, noise) : 1
  const hasElements = nullsFor(noise) >= noise.interferers.length
  const outcome = outsideShare < NEAR_SHARE ? 'own-direction' : hasElements ? 'nulled' : 'too-few-elements'
  return { ...result, outsideShare, outcome }
}

export const isOwnNoise = ({ outsideShare }: NulledTone): boolean => outsideShare < OWN_SHARE

/** An observation made in a nulled window, as the inputs heard it. */
export function restore(observation: Observation, { noise, outcome, outsideShare }: NulledTone): Observation {
  const { interferers } = noise
  const isNear = outcome === 'own-direction'
  const nulls = interferers.slice(0, isNear ? 0 : nullsFor(noise))
  const parts = observation.parts.map((part) => ({
    ...part,
    components: part.components.map((vector) => unwhiten(vector, interferers)),
    ...(nulls.length > 0 && { interferers: nulls }),
  }))
  const flags: Flag[] = isNear ? [...observation.flags, 'noise-nearby'] : observation.flags
  // Only the part of the rest that differs from the tone moves its phases, but from nearby all of that does.
  const left = totalEnergy(interferers.slice(nulls.length)) * Math.min(1, 2 * outsideShare)
  return besideCoherentNoise({ ...observation, parts, flags }, left)
}

export function noiseReport({ window: { plan }, noise, outcome }: NulledTone): Required<Clutter>['noise'] {
  const { offsetHz, interferers, looks, gains } = noise
  const audioHz = plan.centreHz + offsetHz
  const parts = [{ audioHz, looks, components: interferers.map((n) => times(n, Math.sqrt(looks))) }]
  const band: Observation['band'] = [plan.centreHz - plan.passHz, plan.centreHz + plan.passHz]
  const observation: Observation = { kind: 'band', parts, band, lagS: 0, flags: [] }
  return {
    observation: isInPhase(observation) ? { ...observation, flags: ['common-mode'] } : observation,
    outcome,
    overDb: 10 * Math.log10(powerOf(noise) / gains.filter(Boolean).length),
  }
}
