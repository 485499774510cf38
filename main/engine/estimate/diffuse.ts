// Waves from all round, such as a room's reverberation. On a small array they cohere, and look like a source overhead.

import type { Geometry } from '../array/geometry'
import { steeringSlopeRad } from '../array/manifold'
import { totalEnergy } from '../core/complex-matrix'
import type { Phasors } from '../core/phasors'
import { norm, subtract } from '../core/vector'
import type { Reception } from './snapshots'
import { project, type Waves } from './waves'

/** No two real elements are so alike that less than this share of a diffuse field differs between them. */
const UNSHARED = 0.01

/** For each pair of elements, the phase that one hertz turns through between them. */
const spacings = new WeakMap<Geometry, number[]>()

function spacingsOf(geometry: Geometry): number[] {
  const { leadsS } = geometry
  const known =
    spacings.get(geometry) ??
    leadsS.flatMap((to, i) => leadsS.slice(0, i).map((from) => norm(steeringSlopeRad(subtract(to, from), 1))))
  spacings.set(geometry, known)
  return known
}

/**
 * How much of a field of unit power lies outside the span of some unit vectors. Its covariance is sin(kd) / kd between
 * elements d apart (Cook and others, 1955).
 */
function outside(geometry: Geometry, frequencyHz: number, gains: number[], span: Phasors[]): number {
  const radPerHz = spacingsOf(geometry)
  let left = 0
  for (let i = 0, pair = 0; i < gains.length; i++) {
    for (let j = 0; j <= i; j++) {
      let within = 0
      for (let k = 0; k < span.length; k++)
        within += span[k][2 * i] * span[k][2 * j] + span[k][2 * i + 1] * span[k][2 * j + 1]
      const apartRad = i === j ? 0 : frequencyHz * radPerHz[pair++]
      const share = i === j ? 1 - within : -2 * within * (1 - UNSHARED) * (apartRad ? Math.sin(apartRad) / apartRad : 1)
      left += gains[i] * gains[j] * share
    }
  }
  return left
}

/** For each of the snapshots, how much of a diffuse field of unit power the waves would leave unexplained. */
export const diffuseResiduals = ({ geometry, snapshots }: Reception, waves: Waves): number[] =>
  snapshots.map((one) => outside(geometry, one.frequencyHz, waves.gains, project(geometry, one, waves).span))

/** A flat array sees an echo from the floor or ceiling at about half the horizontal cosine of the source. */
const ECHO_PULL = 0.5
/** In simulated rooms the pull stays under twice this for as long as the azimuth is any use. */
const MOST_PULL = 0.18

/**
 * The share by which echoes may have drawn the horizontal part of a direction toward zero. The earliest ones arrive
 * with the sound itself, from its own azimuth but from above and below, so no averaging removes that.
 */
export function echoPull({ geometry, observation, byPart, count }: Reception, waves: Waves): number {
  let echoes = 0
  let whole = 0
  for (const one of byPart) {
    const { span, left: unexplained } = project(geometry, one, waves)
    const floor = (observation.echoShare ?? 0) * one.noise
    const left = unexplained + floor * (count - span.length)
    const field = outside(geometry, one.frequencyHz, waves.gains, span)
    // Each frequency counts as it does toward the direction.
    const weight = (one.frequencyHz ** 2 * one.energy) / (one.energy + one.noise)
    echoes += weight * Math.min(1, (count * left) / field / (totalEnergy(one.vectors) + floor * count) || 0)
    whole += weight
  }
  return Math.min(MOST_PULL, (ECHO_PULL * echoes) / whole)
}
