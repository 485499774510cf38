import type { Manifold } from '../array/manifold'
import type { Phasors } from '../core/phasors'
import { scaled } from '../core/phasors'
import { entryNoise, type Observation, partEnergy, toneObservation } from '../detect/observation'
import type { Bearing } from './bearing'
import { receive } from './snapshots'
import { fitOneSource } from './sources'

/** One narrow source as every antenna received it: what smoothing adds up, and the close-up shows. */
export interface Signature {
  audioHz: number
  /** In units of the noise, so that a squared magnitude is on average the signal-to-noise ratio plus one. */
  phasors: Phasors
  /** The variance of these phases over the least possible. */
  varianceFactor: number
  lagS?: number
}

/** A tone's signature, or that of the strongest part of anything else. */
export function signatureIn({ kind, parts, lagS }: Observation): Signature {
  const part =
    kind === 'tone' ? parts[0] : parts.reduce((best, next) => (partEnergy(next) > partEnergy(best) ? next : best))
  const noise = entryNoise(part)
  const phasors = noise === 1 ? part.components[0] : scaled(part.components[0], () => noise ** -0.5)
  return { audioHz: part.audioHz, phasors, varianceFactor: part.varianceFactor ?? 1, lagS }
}

export function fitPlaneWave(manifold: Manifold, { audioHz, phasors, varianceFactor, lagS }: Signature): Bearing {
  return fitOneSource(receive(manifold, toneObservation({ audioHz, components: [phasors], varianceFactor }, lagS)))
    .bearings[0]
}
