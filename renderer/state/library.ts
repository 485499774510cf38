// The user's stations, which follow every change to the one in use.
import { computed, effect, signal } from '@preact/signals'
import { calibrationKey } from '../../main/engine/array/calibration-basis'
import type { Station } from '../../main/engine/array/station'
import { isSameName, nearestCalibration } from '../../main/formats/station/library-entry'
import { stationSchema } from '../../main/formats/station/schema'
import type { LibraryContents } from '../../main/library/station-library'
import { call } from '../service/client'
import { type Lineage, lineageOf } from './lineage'
import { attempt, notify } from './notices'
import { adoptStation, captureFacts, editStation, hasStation, isStationChosen, settings, station } from './workspace'

const KEEP_DELAY_MS = 400

export const library = signal<LibraryContents>({ entries: [], problems: [] })
export const ownEntries = computed(() => library.value.entries.filter((entry) => !entry.removed))

/** A calibration for the station in use, where the capture came with one that has none. */
export const offeredCalibration = computed(() => {
  const metadata = captureFacts.value?.metadata
  if (!hasStation.value || !metadata?.station || metadata.station.calibration) return undefined
  if (metadata.station.name !== station.value.name) return undefined
  return nearestCalibration(ownEntries.value, station.value, settings.value.startMs ?? metadata.start?.ms ?? Date.now())
})

export async function refreshLibrary(): Promise<void> {
  library.value = await call('listStations', {}).catch((error: Error) => ({ entries: [], problems: [error.message] }))
}

let pending: { timer: ReturnType<typeof setTimeout>; station: Station; lineage: Lineage } | undefined

async function flush(): Promise<void> {
  if (!pending) return
  const { timer, station: kept, lineage } = pending
  clearTimeout(timer)
  pending = undefined
  // A station that is not valid for a moment is reported where it is being edited; the last good one stays.
  if (!stationSchema.safeParse(kept).success) return
  const before = lineage.base
  lineage.base = kept
  try {
    await call('keepStation', { station: kept, arrival: lineage.isUsed ? 'used' : 'met', before })
    await refreshLibrary()
  } catch (error) {
    lineage.base = before
    notify('error', `${kept.name} could not be kept in your library, so save it as a file. ${(error as Error).message}`)
  }
}

export function keepStations(): void {
  void refreshLibrary()
  // Another window or the command line may have changed it.
  addEventListener('focus', refreshLibrary)
  addEventListener('pagehide', flush)
  effect(() => {
    const now = station.value
    const lineage = lineageOf(now)
    if (pending?.lineage !== lineage) void flush()
    clearTimeout(pending?.timer)
    pending = undefined
    if (!isStationChosen.value || !(lineage.isUsed || now.calibration)) return
    pending = { station: now, lineage, timer: setTimeout(flush, KEEP_DELAY_MS) }
    // A new calibration waits for nothing, and is kept before any edit can touch it.
    if (now.calibration && (now === lineage.base || calibrationKey(now) !== calibrationKey(lineage.base))) void flush()
  })
}

/** Makes an earlier version the library's present one, and the station in use. */
export const restoreStation = (earlier: Station): Promise<void> =>
  attempt(async () => {
    await flush()
    await call('keepStation', { station: earlier, arrival: 'restored' })
    adoptStation(earlier)
    await refreshLibrary()
  })

export async function renameStation(name: string, to: string): Promise<void> {
  await flush()
  await call('renameStation', { name, to })
  if (isStationChosen.value && isSameName(station.value.name, name)) {
    const lineage = lineageOf(station.value)
    lineage.base = { ...lineage.base, name: to }
    editStation({ name: to })
  }
  await refreshLibrary()
}

export const setRemoved = (name: string, isRemoved: boolean): Promise<void> =>
  attempt(async () => {
    await flush()
    await call('removeStation', { name, isRemoved })
    await refreshLibrary()
  })
