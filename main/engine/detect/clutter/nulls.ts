import { combine, energyOf, orthonormalise, rejectFrom } from '../../core/complex-matrix'
import type { NullOutcome } from '../../core/diagnostics'
import { inner, type Phasors, scaled } from '../../core/phasors'
import { sum } from '../../core/statistics'
import type { Windows } from '../../core/windows'
import { measureNoise } from '../../signal/noise'
import type { Samples } from '../../signal/samples'
import type { Signal, SignalWindow } from '../../signal/window'
import type { Clutter, Observation } from '../observation'
import { findTone, type ToneDetection } from '../tone/find'
import type { Guide } from '../tone/guide'
import { eachClean } from './clean'
import { type LocalNoise, surveyNoise } from './local-noise'

/** A window whose local noise is no stronger than its inputs' own. Its inputs are mixed, so its phases mean nothing. */
export interface Nulled {
  window: SignalWindow
  noise: LocalNoise
}

const powerOf = ({ interferers }: LocalNoise): number => sum(interferers.map(energyOf))

/** (I + Σ n·nᴴ)^power · z, for orthogonal n. */
function raised(z: Phasors, interferers: Phasors[], power: number): Phasors {
  const weights = interferers.flatMap((n) =>
    inner(n, z).map((part) => (part * ((1 + energyOf(n)) ** power - 1)) / energyOf(n)),
  )
  const change = combine(interferers, Float64Array.from(weights))
  return z.map((part, i) => part + change[i])
}

function whiten(samples: Samples, { gains, interferers }: LocalNoise): Samples {
  const { lanes, inputs } = samples
  const data = samples.data.slice()
  const shrinks = interferers.map((n) => ((1 + energyOf(n)) ** -0.5 - 1) / energyOf(n))
  for (let at = 0; at < data.length; at += 2 * lanes) {
    for (let i = 0; i < inputs; i++) {
      data[at + i] *= gains[i]
      data[at + lanes + i] *= gains[i]
    }
    for (let k = 0; k < interferers.length; k++) {
      const n = interferers[k]
      let re = 0
      let im = 0
      for (let i = 0; i < inputs; i++) {
        re += shrinks[k] * (n[2 * i] * data[at + i] + n[2 * i + 1] * data[at + lanes + i])
        im += shrinks[k] * (n[2 * i] * data[at + lanes + i] - n[2 * i + 1] * data[at + i])
      }
      for (let i = 0; i < inputs; i++) {
        data[at + i] += n[2 * i] * re - n[2 * i + 1] * im
        data[at + lanes + i] += n[2 * i] * im + n[2 * i + 1] * re
      }
    }
  }
  return { ...samples, data }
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

const mayHaveLocalNoise = ({ removes, noise }: SignalWindow): boolean =>
  removes.includes('local-noise') && noise.independentInputs < noise.inputs

/** The windows free of all clutter, for a search that only compares powers. Each lasts until the next. */
export function* eachQuietened(signal: Signal, windows: Windows, from: number, to: number): Generator<SignalWindow> {
  for (const stretch of eachClean(signal, windows, from, to)) {
    const window = stretch.whole()
    const survey = mayHaveLocalNoise(window) ? surveyNoise(window) : undefined
    const noise = survey?.beside(survey.likeliestHz())
    yield noise ? nulledBy(window, noise).window : window
  }
}

/** Whitening alone serves any direction best, but a tone with less than this share outside the null has no phases left. */
const LEAST_OUTSIDE = 0.05

export interface NulledTone extends Nulled {
  found?: ToneDetection
  /** The noise comes from the tone's own direction, and may be its own. */
  isOwn: boolean
}

/** Seeks the tone with the local noise nulled. Nothing if there is no such noise. */
export function findNulledTone(window: SignalWindow, followDrift: boolean, guide?: Guide): NulledTone | undefined {
  if (!mayHaveLocalNoise(window)) return undefined
  const survey = surveyNoise(window)
  const seek = (offsetHz: number) => {
    const noise = survey.beside(offsetHz)
    const nulled = noise && nulledBy(window, noise)
    return nulled && { ...nulled, found: findTone(nulled.window, followDrift, guide) }
  }
  let result = seek(guide?.offsetHz ?? survey.likeliestHz())
  if (result?.found && !survey.isNear(result.noise, result.found.tone.offsetHz))
    result = seek(result.found.tone.offsetHz)
  if (!result) return undefined
  const { interferers } = result.noise
  const phasors = result.found && raised(result.found.tone.phasors, interferers, 0.5)
  const outside = phasors && energyOf(rejectFrom(phasors, orthonormalise(interferers))) / energyOf(phasors)
  // Noise alone puts so much of what is along the null there.
  const isStrong = !!phasors && energyOf(phasors) > 10 * powerOf(result.noise)
  return { ...result, isOwn: isStrong && (outside as number) < LEAST_OUTSIDE }
}

/** A direction needs three elements, and each null takes one. */
export const hasElementsToNull = ({ gains, interferers }: LocalNoise): boolean =>
  gains.filter(Boolean).length - interferers.length >= 3

/** An observation made in a nulled window, as the inputs heard it. */
export function restore(observation: Observation, noise: LocalNoise): Observation {
  const { interferers } = noise
  const parts = observation.parts.map((part) => ({
    ...part,
    components: part.components.map((vector) => raised(vector, interferers, 0.5)),
  }))
  if (hasElementsToNull(noise)) return { ...observation, parts: parts.map((part) => ({ ...part, interferers })) }
  // The noise then counts in full. It all falls on the same few phases, where independent noise would be spread.
  const power = 1 + powerOf(noise) / 2
  const quieter = parts.map((part) => ({
    ...part,
    components: part.components.map((vector) => scaled(vector, () => power ** -0.5)),
  }))
  return { ...observation, parts: quieter }
}

export function noiseReport(
  { plan }: SignalWindow,
  noise: LocalNoise,
  outcome: NullOutcome,
): Required<Clutter>['noise'] {
  const { offsetHz, interferers, looks, gains } = noise
  const audioHz = plan.centreHz + offsetHz
  const parts = [{ audioHz, looks, components: interferers.map((n) => scaled(n, () => Math.sqrt(looks))) }]
  const band: Observation['band'] = [plan.centreHz - plan.passHz, plan.centreHz + plan.passHz]
  return {
    observation: { kind: 'band', parts, band, lagS: 0, flags: [] },
    outcome,
    overDb: 10 * Math.log10(powerOf(noise) / gains.filter(Boolean).length),
  }
}
