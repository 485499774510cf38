import type { SignalKind } from '../array/station'
import { energyOf, totalEnergy } from '../core/complex-matrix'
import type { NullOutcome } from '../core/diagnostics'
import type { Flag } from '../core/flags'
import { type Phasors, times } from '../core/phasors'
import { sum } from '../core/statistics'
import type { Band } from '../signal/plan'
import type { Envelope } from './tone/envelope'

/** A piece of a signal's band that is narrow enough for one steering vector. */
export interface Part {
  /** The centre of its power. */
  audioHz: number
  /** How many independent values of each input it rests on: time × bandwidth. A tone has one. */
  looks: number
  /**
   * The covariance of the inputs, summed over the looks, is the noise's plus Σ v·vᴴ over these. They are whitened, so
   * that the noise's is `looks` times the identity, and come strongest first. Those lost in the noise are left out.
   */
  components: Phasors[]
  /** Where local noise was nulled: one look's noise covariance is then the identity plus Σ n·nᴴ over these. */
  interferers?: Phasors[]
  isTone?: boolean
  /** The energy received over that in the components, since weak cells count for less in them. 1 if absent. */
  energyRatio?: number
  /** The variance of its phases over the least possible, where a lesser method measured them. 1 if absent. */
  varianceFactor?: number
}

/** One signal in one window, before anything is known of positions or delays. Several sources may share it. */
export interface Observation {
  kind: SignalKind
  /** A tone comes first, before any energy that counts with it. */
  parts: Part[]
  /** The flat band with the same spread of power, in audio frequencies. */
  band: Band
  /** How long after the window's centre its phases hold, if its energy lies off centre. */
  lagS: number
  /** The share of what passes for its noise that comes and goes with the sound, and so is echoes. */
  echoShare?: number
  /** Present where it has too few looks to be sure of on its own: the deviations by which it stands above chance. */
  sigmas?: number
  /** Of a lone tone, where the station has second loops. */
  envelope?: Envelope
  flags: Flag[]
}

/** What was taken out of a window, or allowed for in it. */
export interface Clutter {
  /** Of its samples. */
  blankedShare?: number
  mainsHz?: number
  /** Local noise, as a signal whose own direction can be found. */
  noise?: { observation: Observation; outcome: NullOutcome; overDb: number }
}

/** All that was found in one window. */
export interface Measurement {
  /** The most wanted first. */
  observations: Observation[]
  flags: Flag[]
  clutter?: Clutter
}

export const NOTHING: Measurement = { observations: [], flags: [] }

/**
 * A component's energy, less what the noise lends it. Signal of energy E shows as E + inputs·(1 + looks / E), the
 * spiked covariance of Baik and Silverstein (2006); below the noise's own largest, nothing more can be said.
 */
export function signalEnergy(shown: number, inputs: number, looks: number): number {
  const excess = shown - inputs
  const lent = inputs * Math.max(0, looks - 1)
  return Math.max(Math.sqrt(lent), (excess + Math.sqrt(Math.max(0, excess ** 2 - 4 * lent))) / 2, shown / 4)
}

/** The noise power in each entry of a part's first component. Beyond one look, noise multiplies noise. */
export function entryNoise({ components, looks, varianceFactor = 1 }: Part): number {
  if (looks <= 1) return varianceFactor
  const first = components[0]
  return varianceFactor * (1 + (looks - 1) / (signalEnergy(energyOf(first), first.length / 2, looks) || 1))
}

export const partEnergy = ({ components, energyRatio = 1 }: Part): number => energyRatio * totalEnergy(components)

/** Summed over the inputs, in units of the noise density. */
export const observedEnergy = ({ parts }: Observation): number => sum(parts.map(partEnergy))

/** With a disturbance of so much power, which unlike noise lies along one vector: on average half of it moves the bearing. */
export function besideCoherentNoise(observation: Observation, power: number): Observation {
  const noise = 1 + power / 2
  const parts = observation.parts.map((part) => ({
    ...part,
    components: part.components.map((vector) => times(vector, noise ** -0.5)),
    energyRatio: noise * (part.energyRatio ?? 1),
  }))
  const { envelope } = observation
  const blocks = envelope?.blocks.map((block) => times(block, noise ** -0.5))
  return { ...observation, parts, ...(envelope && blocks && { envelope: { ...envelope, blocks } }) }
}

export const isSure = ({ sigmas, flags }: Observation): boolean => sigmas === undefined && flags.length === 0

export const strongestFirst = <One extends Observation>(observations: One[]): One[] =>
  [...observations].sort((a, b) => observedEnergy(b) - observedEnergy(a))

/** A tone's frequency, or the centre of anything else's power. */
export function centreHzOf({ kind, parts }: Observation): number {
  if (kind === 'tone') return parts[0].audioHz
  const energies = parts.map(partEnergy)
  return sum(energies.map((energy, p) => parts[p].audioHz * energy)) / sum(energies)
}

export const toneObservation = (part: Omit<Part, 'looks'>, lagS = 0, flags: Flag[] = []): Observation => ({
  kind: 'tone',
  parts: [{ looks: 1, ...part, isTone: true }],
  band: [part.audioHz, part.audioHz],
  lagS,
  flags,
})
