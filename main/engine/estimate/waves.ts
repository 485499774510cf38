import type { Geometry } from '../array/geometry'
import { steeringVector } from '../array/manifold'
import { combine, energyOf, orthonormalise, rejectFrom, totalEnergy } from '../core/complex-matrix'
import { allWeighted, inner, type Phasors, roomFor, weighted } from '../core/phasors'
import { sum } from '../core/statistics'
import type { Vec3 } from '../core/vector'
import { type Beam, beamOf } from './search/beam'
import type { Reception, Snapshots } from './snapshots'

export interface GainPrior {
  gains: number[]
  /** As a share of each. */
  sd: number
}

/** Plane waves on elements of some gains: what a reception is explained by. */
export interface Waves {
  points: Vec3[]
  gains: number[]
  /** What is known of the gains before they are solved, where there are several waves. */
  prior?: GainPrior
  /** How much each of the reception's snapshots counts. */
  weights: number[]
}

/** Some snapshots, split into what the waves explain and what they do not. */
export interface Projection {
  /** For each source, the unit phasors of its plane wave, and those times the gains. */
  steering: Phasors[]
  waves: Phasors[]
  span: Phasors[]
  /** For each source, its amplitude in each vector, and the energy of its wave that the others cannot make. */
  amplitudes: Phasors[]
  distinct: number[]
  residuals: Phasors[]
}

export const without = <T>(items: T[], index: number): T[] => items.filter((_, i) => i !== index)

export function withPoint({ points, gains, prior, weights }: Waves, source: number, point: Vec3): Waves {
  const moved = points.slice()
  moved[source] = point
  return { points: moved, gains, prior, weights }
}

function amplitudesOf(wave: Phasors, energy: number, vectors: Phasors[]): Phasors {
  const out = roomFor(2 * vectors.length)
  for (let k = 0; k < vectors.length; k++) {
    const along = inner(wave, vectors[k])
    out[2 * k] = along[0] / energy
    out[2 * k + 1] = along[1] / energy
  }
  return out
}

export function project(geometry: Geometry, one: Snapshots, { points, gains }: Waves): Projection {
  const { frequencyHz, vectors, interferers } = one
  const steering: Phasors[] = []
  const waves: Phasors[] = []
  for (let s = 0; s < points.length; s++) {
    steering.push(steeringVector(geometry, frequencyHz, points[s]))
    waves.push(weighted(steering[s], gains))
  }
  const isAlone = interferers.length + waves.length === 1
  const distinct: number[] = []
  const amplitudes: Phasors[] = []
  for (let s = 0; s < waves.length; s++) {
    const own = isAlone ? waves[s] : rejectFrom(waves[s], orthonormalise(interferers.concat(without(waves, s))))
    distinct.push(Math.max(1e-12, energyOf(own)))
    amplitudes.push(amplitudesOf(own, distinct[s], vectors))
  }
  const span = orthonormalise(interferers.length > 0 ? interferers.concat(waves) : waves)
  const residuals: Phasors[] = []
  for (let k = 0; k < vectors.length; k++) residuals.push(rejectFrom(vectors[k], span))
  return { steering, waves, span, amplitudes, distinct, residuals }
}

/** The weighted energy that the waves leave unexplained in each of the snapshots. */
export const residualsOf = ({ geometry, snapshots }: Reception, waves: Waves): number[] =>
  snapshots.map((one, p) => waves.weights[p] * totalEnergy(project(geometry, one, waves).residuals))

/** Minus their log-likelihood. */
export const residualOf = (reception: Reception, waves: Waves): number => sum(residualsOf(reception, waves))

/** How much more one further wave would explain, in each direction (Ziskind and Wax, 1988). */
export function beamBeside({ geometry, snapshots }: Reception, waves: Waves): Beam {
  const { gains, weights } = waves
  const energy = sum(gains.map((gain) => gain ** 2))
  return beamOf(
    geometry,
    snapshots.map((one, p) => {
      const { span, residuals } = project(geometry, one, waves)
      return {
        frequencyHz: one.frequencyHz,
        vectors: allWeighted(residuals, gains, Math.sqrt(weights[p])),
        energy,
        nulls: allWeighted(span, gains, 1),
      }
    }),
  )
}

/** One source as the elements heard it: its own wave, and whatever is left over that keeps step with it. */
export function signatureOf({ waves, amplitudes, residuals }: Projection, source: number): Phasors {
  const length = Math.sqrt(energyOf(amplitudes[source])) || 1e-12
  const weights = roomFor(amplitudes[source].length)
  for (let k = 0; k < weights.length; k++) weights[k] = ((k % 2 ? -1 : 1) * amplitudes[source][k]) / length
  const signature = combine(residuals, weights)
  for (let i = 0; i < signature.length; i++) signature[i] += length * waves[source][i]
  return signature
}
