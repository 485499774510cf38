// Tells an edit of a station from another station of the same name, which must not be saved over it.
import type { Station } from '../../main/engine/array/station'

export interface Lineage {
  /** The version that the library was last given, or that the edits began from. */
  base: Station
  /** False until the user picks or edits it: it only came with a capture or a workspace. */
  isUsed: boolean
}

const lineages = new WeakMap<Station, Lineage>()

export function lineageOf(station: Station): Lineage {
  const lineage = lineages.get(station) ?? { base: station, isUsed: false }
  lineages.set(station, lineage)
  return lineage
}

export function markPicked(station: Station): void {
  lineages.set(station, { base: station, isUsed: true })
}

export function markEdited(station: Station, from: Station): void {
  if (!lineages.has(station)) lineages.set(station, lineageOf(from))
  lineageOf(station).isUsed = true
}
