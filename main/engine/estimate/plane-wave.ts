import type { Geometry } from '../array/geometry'
import type { Manifold } from '../array/manifold'
import { steeringVector } from '../array/manifold'
import { combine, energyOf, orthonormalise, rejectFrom } from '../core/complex-matrix'
import type { Phasors } from '../core/phasors'
import { inner, times } from '../core/phasors'
import type { Vec3 } from '../core/vector'
import { entryNoise, type Observation, partEnergy, toneObservation } from '../detect/observation'
import type { Bearing } from './bearing'
import { receive } from './snapshots'
import { locateOne } from './sources'

/** One narrow source as every antenna received it: what smoothing adds up, and the close-up shows. */
export interface Signature {
  audioHz: number
  /** In units of the noise, so that a squared magnitude is on average the signal-to-noise ratio plus one. */
  phasors: Phasors
  /** The variance of these phases over the least possible. */
  varianceFactor: number
  lagS?: number
  /** See `Part`. They have been projected out of the phasors. */
  interferers?: Phasors[]
}

/** A tone's signature, or that of the strongest part of anything else. */
export function signatureIn({ kind, parts, lagS }: Observation): Signature {
  const part =
    kind === 'tone' ? parts[0] : parts.reduce((best, next) => (partEnergy(next) > partEnergy(best) ? next : best))
  const noise = entryNoise(part)
  const phasors = noise === 1 ? part.components[0] : times(part.components[0], noise ** -0.5)
  const { audioHz, varianceFactor = 1, interferers } = part
  return { audioHz, phasors: rejectFrom(phasors, orthonormalise(interferers ?? [])), varianceFactor, lagS, interferers }
}

export function fitPlaneWave(manifold: Manifold, { phasors, lagS, ...part }: Signature): Bearing {
  return locateOne(receive(manifold, toneObservation({ ...part, components: [phasors] }, lagS)))[0]
}

/** A signature with what its nulls took from a wave in some direction put back, and the share that they left. */
export function restoredAt(geometry: Geometry, frequencyHz: number, { phasors, interferers }: Signature, point: Vec3) {
  if (!interferers) return { phasors, share: 1 }
  const wave = steeringVector(geometry, frequencyHz, point)
  const own = phasors.subarray(0, wave.length)
  const left = rejectFrom(wave, orthonormalise(interferers.map((vector) => vector.subarray(0, wave.length))))
  const amplitude = Float64Array.from(inner(left, own), (part) => part / energyOf(left))
  const taken = combine([wave.map((part, at) => part - left[at])], amplitude)
  return { phasors: own.map((part, at) => part + taken[at]), share: energyOf(left) / energyOf(wave) }
}
