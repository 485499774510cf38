import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import type { Station } from '../engine/array/station'
import { UserError } from '../engine/core/errors'
import { likenessOf } from '../formats/station/fit'
import type { CaptureSummary } from '../library/captures'
import { readStation } from '../library/stations'
import type { Memory } from './memory'

export interface StationOffers {
  /** Chosen earlier for a capture like this one. */
  remembered?: Station
  /** From station.json in the capture's folder. */
  beside?: Station
  isBesideUnreadable?: boolean
}

export function offersFor(summary: CaptureSummary, memory: Memory, mayRead?: (path: string) => boolean): StationOffers {
  const likeness = likenessOf(summary)
  const remembered = memory.preferences().choices?.find((choice) => choice?.likeness === likeness)?.station
  const path = join(dirname(summary.paths[0]), 'station.json')
  if (mayRead?.(path) === false || !existsSync(path)) return { remembered }
  try {
    return { remembered, beside: readStation(path) }
  } catch (error) {
    // The cause may quote a file that the user has not picked, so it waits until they open it.
    if (error instanceof UserError || 'code' in Object(error)) return { remembered, isBesideUnreadable: true }
    throw error
  }
}
