import { powerAt, weighted } from '../../core/phasors'
import type { Reception } from '../snapshots'
import { isOneLook, type Sources } from '../sources'

/** Only the phases of each strongest component, so that every element counts alike. Their mean variance is kept. */
export function levelled(reception: Reception): Reception {
  const { geometry, count } = reception
  const snapshots = reception.snapshots.map((one) => {
    const z = one.vectors[0]
    let variances = 0
    for (let i = 0; i < geometry.active.length; i++) if (geometry.active[i]) variances += 1 / Math.max(1, powerAt(z, i))
    const power = count / variances
    const gains = geometry.active.map((_, i) => Math.sqrt(power / (powerAt(z, i) || 1)))
    return { ...one, vectors: [weighted(z, gains)], energy: count * power }
  })
  return { ...reception, snapshots }
}

/** Phases alone can neither part two sources, null a local noise nor see an echo, so there the likeliest answer stands. */
export const mayLevel = (reception: Reception, fitted: Sources): boolean =>
  fitted.waves?.points.length === 1 &&
  reception.snapshots.every(({ interferers }) => interferers.length === 0) &&
  !(isOneLook(reception) && fitted.bearings[0].flags.includes('echo'))
