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

/** Some snapshots, split into what the waves explain and what they do not. The latter is worked out on demand. */
class Projection {
  /** For each source, the unit phasors of its plane wave, and those times the gains. */
  readonly steering: Phasors[] = []
  readonly waves: Phasors[] = []
  /** For each source, its amplitude in each vector, and the energy of its wave that the others cannot make. */
  readonly amplitudes: Phasors[] = []
  readonly distinct: number[] = []
  private readonly one: Snapshots
  private readonly isAlone: boolean
  private knownSpan?: Phasors[]
  private knownResiduals?: Phasors[]

  constructor(geometry: Geometry, one: Snapshots, { points, gains }: Waves) {
    const { steering, waves } = this
    this.one = one
    this.isAlone = one.interferers.length + points.length === 1
    for (let s = 0; s < points.length; s++) {
      steering.push(steeringVector(geometry, one.frequencyHz, points[s]))
      waves.push(weighted(steering[s], gains))
    }
    for (let s = 0; s < waves.length; s++) {
      const own = this.isAlone
        ? waves[s]
        : rejectFrom(waves[s], orthonormalise(one.interferers.concat(without(waves, s))))
      this.distinct.push(Math.max(1e-12, energyOf(own)))
      this.amplitudes.push(amplitudesOf(own, this.distinct[s], one.vectors))
    }
  }

  get span(): Phasors[] {
    const { interferers } = this.one
    this.knownSpan ??= orthonormalise(interferers.length > 0 ? interferers.concat(this.waves) : this.waves)
    return this.knownSpan
  }

  get residuals(): Phasors[] {
    const { span } = this
    this.knownResiduals ??=
      span.length > 0 ? this.one.vectors.map((vector) => rejectFrom(vector, span)) : this.one.vectors
    return this.knownResiduals
  }

  /** The residuals' energy. */
  get left(): number {
    if (!this.isAlone || this.waves.length === 0) return totalEnergy(this.residuals)
    return Math.max(0, totalEnergy(this.one.vectors) - this.distinct[0] * energyOf(this.amplitudes[0]))
  }

  /** One source as the elements heard it: its own wave, and whatever is left over that keeps step with it. */
  signatureOf(source: number): Phasors {
    const amplitudes = this.amplitudes[source]
    const length = Math.sqrt(energyOf(amplitudes)) || 1e-12
    const weights = roomFor(amplitudes.length)
    for (let k = 0; k < weights.length; k++) weights[k] = ((k % 2 ? -1 : 1) * amplitudes[k]) / length
    // A lone wave and its residuals add up to the vectors.
    if (this.isAlone && length > 1e-12) return combine(this.one.vectors, weights)
    const signature = combine(this.residuals, weights)
    for (let i = 0; i < signature.length; i++) signature[i] += length * this.waves[source][i]
    return signature
  }
}

export const project = (geometry: Geometry, one: Snapshots, waves: Waves): Projection =>
  new Projection(geometry, one, waves)

/** The weighted energy that the waves leave unexplained in each of the snapshots. */
export const residualsOf = ({ geometry, snapshots }: Reception, waves: Waves): number[] =>
  snapshots.map((one, p) => waves.weights[p] * project(geometry, one, waves).left)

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
