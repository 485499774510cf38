import { type Phasors, powerAt, roomFor } from '../../core/phasors'
import type { Reception } from '../snapshots'
import { isOneLook, type Sources } from '../sources'

/** Writes `z` with one power on every working element, at which their phases' mean variance is kept. Returns its energy. */
function level(z: Phasors, active: boolean[], count: number, out: Phasors): number {
  let variances = 0
  for (let i = 0; i < active.length; i++) if (active[i]) variances += 1 / Math.max(1, powerAt(z, i))
  const power = count / variances
  for (let i = 0; i < active.length; i++) {
    const gain = Math.sqrt(power / (powerAt(z, i) || 1))
    out[2 * i] = gain * z[2 * i]
    out[2 * i + 1] = gain * z[2 * i + 1]
  }
  return count * power
}

/** Only the phases of each strongest component, so that every element counts alike. */
export function levelled(reception: Reception): Reception {
  const { geometry, count } = reception
  const snapshots = reception.snapshots.map((one) => {
    const vector = roomFor(one.vectors[0].length)
    const energy = level(one.vectors[0], geometry.active, count, vector)
    return { ...one, vectors: [vector], energy, totalEnergy: energy }
  })
  return { ...reception, snapshots }
}

/** Phases alone can neither part two sources, null a local noise nor see an echo, so there the likeliest answer stands. */
export const mayLevel = (reception: Reception, fitted: Sources): boolean =>
  fitted.waves?.points.length === 1 &&
  reception.snapshots.every(({ interferers }) => interferers.length === 0) &&
  !(isOneLook(reception) && fitted.bearings[0].flags.includes('echo'))
