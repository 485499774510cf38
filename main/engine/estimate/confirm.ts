import { steeringVector } from '../array/manifold'
import { energyOf } from '../core/complex-matrix'
import { chiSquareSigmas } from '../core/kernels/shared'
import { inner, powerAt, scaled } from '../core/phasors'
import { sum } from '../core/statistics'
import type { Vec3 } from '../core/vector'
import { FALSE_ALARM_RATE } from '../detect/tone/threshold'
import { gridFor } from './search/grid'
import type { Reception } from './snapshots'
import { highestHzOf } from './terms'

/** Neighbouring bins share their noise, and count as about this many independent ones each. */
const FRESH_SHARE = 0.6

/**
 * Minus the log of the chance that random phases match a wave this well. It is exact for a poor match on many
 * elements, and within a fifth for a close one, which takes up a small ball among all the phases.
 */
const surpriseOf = (match: number, count: number): number =>
  ((count - 1) / 2) * (0.87 * match - Math.log(Math.max(1e-9, 1 - match)))

/**
 * Whether a signal is really there. A window with few looks may cohere by chance, but chance does not also point every
 * frequency the same way. In noise the two are independent, so their evidence adds (Fisher, 1925).
 */
export function isConfirmed({ geometry, snapshots, count, observation }: Reception, direction: Vec3): boolean {
  if (observation.sigmas === undefined) return true
  const surprises = snapshots.map(({ frequencyHz, vectors: [z] }) => {
    const phases = scaled(z, (i) => (powerAt(z, i) || 1) ** -0.5)
    const beam = Float64Array.from(inner(steeringVector(geometry, frequencyHz, direction), phases))
    return surpriseOf(energyOf(beam) / count ** 2, count)
  })
  const sigmas = chiSquareSigmas(2 * FRESH_SHARE * sum(surprises), 2 * FRESH_SHARE * snapshots.length)
  const chances = gridFor(geometry, highestHzOf(snapshots)).points.length
  return sigmas > 0 && (sigmas ** 2 + observation.sigmas ** 2) / 2 > Math.log(chances / FALSE_ALARM_RATE)
}
