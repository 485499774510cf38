// Waves from all round, such as a room's reverberation. On a small array they cohere, and look like a source overhead.

import type { Geometry } from '../array/geometry'
import { steeringSlopeRad } from '../array/manifold'
import { energyOf } from '../core/complex-matrix'
import { inner, type Phasors } from '../core/phasors'
import { sum } from '../core/statistics'
import { norm, subtract } from '../core/vector'
import type { Reception } from './snapshots'
import { snapshotsOf } from './snapshots'
import { project, type Waves } from './waves'

/** No two real elements are so alike that less than this share of a diffuse field differs between them. */
const UNSHARED = 0.01

/** Their covariance at unit power, as columns: sin(kd) / kd between elements d apart (Cook and others, 1955). */
function diffuseCovariance({ leadsS }: Geometry, frequencyHz: number, gains: number[]): Phasors[] {
  return leadsS.map((from, j) => {
    const column = new Float64Array(2 * leadsS.length)
    leadsS.forEach((to, i) => {
      const apartRad = norm(steeringSlopeRad(subtract(to, from), frequencyHz))
      column[2 * i] = gains[i] * gains[j] * (i === j ? 1 : (1 - UNSHARED) * (Math.sin(apartRad) / apartRad || 1))
    })
    return column
  })
}

/** How much of a covariance lies outside the span of some unit vectors. */
function outside(columns: Phasors[], span: Phasors[]): number {
  const within = (unit: Phasors): number =>
    inner(unit, Float64Array.from(columns.flatMap((column) => inner(column, unit))))[0]
  return sum(columns.map((column, i) => column[2 * i])) - sum(span.map(within))
}

/** For each of the snapshots, how much of a diffuse field of unit power the waves would leave unexplained. */
export const diffuseResiduals = ({ geometry, snapshots }: Reception, waves: Waves): number[] =>
  snapshots.map((one) =>
    outside(diffuseCovariance(geometry, one.frequencyHz, waves.gains), project(geometry, one, waves).span),
  )

/** A flat array sees an echo from the floor or ceiling at about half the horizontal cosine of the source. */
const ECHO_PULL = 0.5
/** In simulated rooms the pull stays under twice this for as long as the azimuth is any use. */
const MOST_PULL = 0.18

/**
 * The share by which echoes may have drawn the horizontal part of a direction toward zero. The earliest ones arrive
 * with the sound itself, from its own azimuth but from above and below, so no averaging removes that.
 */
export function echoPull({ manifold, geometry, observation, count }: Reception, waves: Waves): number {
  let [echoes, whole] = [0, 0]
  for (const part of observation.parts) {
    const one = snapshotsOf(manifold, part, geometry.active)
    const { span, residuals } = project(geometry, one, waves)
    const floor = (observation.echoShare ?? 0) * one.noise
    const left = sum(residuals.map(energyOf)) + floor * (count - span.length)
    const field = outside(diffuseCovariance(geometry, one.frequencyHz, waves.gains), span)
    // Each frequency counts as it does toward the direction.
    const weight = (one.frequencyHz ** 2 * one.energy) / (one.energy + one.noise)
    echoes += weight * Math.min(1, (count * left) / field / (sum(one.vectors.map(energyOf)) + floor * count) || 0)
    whole += weight
  }
  return Math.min(MOST_PULL, (ECHO_PULL * echoes) / whole)
}
