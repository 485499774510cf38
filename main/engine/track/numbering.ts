import { separationRad } from '../core/vector'
import type { Bearing } from '../estimate/bearing'

/** A source must look this unlike all the known ones, in the units below, to take an unused number instead. */
const NEWCOMER_COST = 8

/**
 * Keeps each source's number from window to window, by where and at what frequency it was last seen. The first
 * numbers go by strength.
 */
export function createNumbering(sources: number, windowS: number): (found: Bearing[]) => (Bearing | undefined)[] {
  const last: (Bearing | undefined)[] = Array(sources).fill(undefined)
  const cost = (known: Bearing | undefined, bearing: Bearing): number => {
    if (!known) return NEWCOMER_COST
    const bins = Math.abs(known.audioHz - bearing.audioHz) * windowS
    return separationRad(known.direction, bearing.direction) / 0.05 + Math.min(2, bins / 4)
  }
  return (found) => {
    if (sources === 1) return [found[0]]
    const numbered: (Bearing | undefined)[] = Array(sources).fill(undefined)
    const matches = [...found]
      .sort((a, b) => b.snr - a.snr)
      .flatMap((bearing) => last.map((known, slot) => ({ bearing, slot, cost: cost(known, bearing) })))
      .sort((a, b) => a.cost - b.cost)
    for (const { bearing, slot } of matches) {
      if (numbered[slot] || numbered.includes(bearing)) continue
      numbered[slot] = bearing
      last[slot] = bearing
    }
    return numbered
  }
}
