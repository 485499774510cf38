import { powerAt, scaled } from '../../core/phasors'
import { sum } from '../../core/statistics'
import type { Bearing } from '../bearing'
import type { Reception } from '../snapshots'

/** Only the phases of each strongest component, so that every element counts alike. Their mean variance is kept. */
export function levelled(reception: Reception): Reception {
  const { geometry, count } = reception
  const snapshots = reception.snapshots.map((one) => {
    const [z] = one.vectors
    const power = count / sum(geometry.active.map((isLive, i) => (isLive ? 1 / Math.max(1, powerAt(z, i)) : 0)))
    return { ...one, vectors: [scaled(z, (i) => Math.sqrt(power / (powerAt(z, i) || 1)))], energy: count * power }
  })
  return { ...reception, snapshots }
}

/** Phases alone can neither null a local noise nor see an echo, so there the likeliest answer stands. */
export const mayLevel = ({ snapshots }: Reception, { flags }: Bearing): boolean =>
  !flags.includes('echo') && snapshots.every(({ interferers }) => interferers.length === 0)
