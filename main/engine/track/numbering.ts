import { separationRad } from '../core/vector'
import { type Bearing, isDoubtful } from '../estimate/bearing'
import { MOST_SOURCES, type SourceCount } from '../estimate/estimator'

/** The cost of matching a known source grows by one for each 3° between them. */
const UNIT_RAD = 0.05
/** Frequency parts sources in one direction: four bins cost as much as that, up to twice over. */
const UNIT_BINS = 4
const MOST_FREQUENCY_COST = 2
/** A source must look this unlike all the known ones, about 23° away, to take an unused number instead. */
const NEWCOMER_COST = 8
/** Within this ratio, noise decides which of two sources is the stronger, so the one being followed is kept. */
const CONTENDING_POWERS = 1.6
/** A source that is left out is worth a caution if it has this share of the weakest one kept. */
const NOTABLE_SHARE = 0.1

/** A source in the sector comes before one outside it, and a tone before other energy. */
const standingOf = ({ flags, toneSnr }: Bearing): number => (flags.includes('outside-sector') ? 0 : toneSnr ? 2 : 1)

/**
 * Chooses the wanted sources, and keeps each one's number from window to window, by where and at what frequency it was
 * last seen. The first numbers go by strength. With `auto`, the list grows as sources appear.
 */
export function createNumbering(wanted: SourceCount, windowS: number): (found: Bearing[]) => (Bearing | undefined)[] {
  const most = wanted === 'auto' ? MOST_SOURCES : wanted
  const last: (Bearing | undefined)[] = Array(most).fill(undefined)
  const cost = (known: Bearing | undefined, bearing: Bearing): number => {
    if (!known) return NEWCOMER_COST
    const bins = Math.abs(known.audioHz - bearing.audioHz) * windowS
    return (
      separationRad(known.direction, bearing.direction) / UNIT_RAD + Math.min(MOST_FREQUENCY_COST, bins / UNIT_BINS)
    )
  }
  const meritOf = (bearing: Bearing): number =>
    (bearing.toneSnr || bearing.snr) *
    (last.some((known) => cost(known, bearing) < NEWCOMER_COST) ? CONTENDING_POWERS : 1)
  return (found) => {
    const ranked = [...found].sort((a, b) => standingOf(b) - standingOf(a) || meritOf(b) - meritOf(a))
    // Of what lies outside the sector, only the strongest is shown, and only to say why there is nothing else.
    const inside = ranked.filter((bearing, i) => i === 0 || standingOf(bearing) > 0)
    const [kept, passed] = [inside.slice(0, most), inside[most]]
    const isCrowded = passed && !passed.flags.includes('echo') && passed.snr > NOTABLE_SHARE * kept[most - 1].snr
    const numbered: (Bearing | undefined)[] = Array(most).fill(undefined)
    const matches = kept
      .flatMap((bearing) => last.map((known, slot) => ({ bearing, slot, cost: cost(known, bearing) })))
      .sort((a, b) => a.cost - b.cost)
    const placed = new Set<Bearing>()
    for (const { bearing, slot } of matches) {
      if (numbered[slot] || placed.has(bearing)) continue
      placed.add(bearing)
      numbered[slot] = isCrowded ? { ...bearing, flags: [...bearing.flags, 'other-source'] } : bearing
      if (!last[slot] || !isDoubtful(bearing.flags)) last[slot] = bearing
    }
    return wanted === 'auto' ? numbered.slice(0, Math.max(1, last.findLastIndex(Boolean) + 1)) : numbered
  }
}
