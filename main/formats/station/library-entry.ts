// One station of the library, and the rules by which it changes.
import * as z from 'zod'
import {
  asSolved,
  type Calibrated,
  calibrationKey,
  calibrationTime,
  isCalibrated,
  isCalibrationFor,
} from '../../engine/array/calibration-basis'
import type { Station } from '../../engine/array/station'
import { parseJson } from '../text'
import { checkVersion, validate } from '../validate'
import { STATION_KEYS, stationSchema } from './schema'

export interface LibraryEntry {
  version: 1
  /** As it is now. Its name is the entry's. */
  station: Station
  /** The whole station at each calibration, oldest first. */
  calibrations: Calibrated[]
  /** Other stations that had this name, newest first. */
  others: { time: string; station: Station }[]
  /** When it was removed, if it was. Nothing is erased. */
  removed?: string
}

/**
 * `met` came with a capture or a workspace, and replaces nothing. `used` was picked or edited, and replaces all but a
 * later calibration. `restored` replaces that too.
 */
export const ARRIVALS = ['met', 'used', 'restored'] as const
export type Arrival = (typeof ARRIVALS)[number]

export function parseLibraryEntry(text: string): LibraryEntry {
  const value = parseJson(text)
  checkVersion(value, 1)
  // Built here, so that commands which never read the library do not pay for it.
  const schema = z.strictObject({
    version: z.literal(1),
    station: stationSchema,
    calibrations: z.array(stationSchema.refine(isCalibrated, 'has no calibration')),
    others: z.array(z.strictObject({ time: z.string(), station: stationSchema })),
    removed: z.string().optional(),
  })
  return validate(schema, value, STATION_KEYS) as LibraryEntry
}

export const formatLibraryEntry = (entry: LibraryEntry): string => `${JSON.stringify(entry, null, 2)}\n`

const folded = (name: string): string => name.normalize().trim().toLowerCase()
export const isSameName = (a: string, b: string): boolean => folded(a) === folded(b)

const sortedKeys = (_: string, value: unknown): unknown =>
  value && typeof value === 'object' && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value

/** Whatever the order of their keys, which editing and parsing both change. */
export const isSameStation = (a?: Station, b?: Station): boolean =>
  a?.name === b?.name && JSON.stringify(a, sortedKeys) === JSON.stringify(b, sortedKeys)

export const calibrationMs = (station: Station): number => Date.parse(calibrationTime(station)) || 0

/** The station as it was when the calibration that it holds was made. */
export function solvedCopy(entries: LibraryEntry[], station: Station): Calibrated | undefined {
  const key = calibrationKey(station)
  return key ? entries.flatMap((entry) => entry.calibrations).find((one) => calibrationKey(one) === key) : undefined
}

/** `before` is what the station was edited from. That alone may be overwritten; anything else is set aside. */
export function withStation(
  old: LibraryEntry | undefined,
  station: Station,
  { arrival, before, time }: { arrival: Arrival; before?: Station; time: string },
): LibraryEntry {
  const entry = old ?? { version: 1, station, calibrations: [], others: [] }
  const isNewCalibration = isCalibrated(station) && !solvedCopy([entry], station)
  const calibrations = isNewCalibration
    ? [...entry.calibrations, asSolved(station)].sort((a, b) => calibrationMs(a) - calibrationMs(b))
    : entry.calibrations
  if (arrival === 'met') return { ...entry, calibrations }
  const isSuccessor = isSameStation(entry.station, before)
  const takesOver = isSuccessor || arrival === 'restored' || calibrationMs(station) >= calibrationMs(entry.station)
  const [current, aside] = takesOver ? [station, entry.station] : [entry.station, station]
  const isNeeded = (one: Station): boolean =>
    ![current, ...calibrations].some((kept) => isSameStation(kept, one)) &&
    (one === station || !isSameStation(one, before))
  const others = [{ time, station: aside }, ...entry.others.filter((other) => !isSameStation(other.station, aside))]
  return { version: 1, station: current, calibrations, others: others.filter((other) => isNeeded(other.station)) }
}

export function renamed(entry: LibraryEntry, name: string): LibraryEntry {
  return {
    ...entry,
    station: { ...entry.station, name },
    calibrations: entry.calibrations.map((station) => ({ ...station, name })),
    others: entry.others.map(({ time, station }) => ({ time, station: { ...station, name } })),
  }
}

/** For an uncalibrated station: a calibration of the same array. One of its name comes first, then the nearest in time. */
export function nearestCalibration(entries: LibraryEntry[], station: Station, timeMs: number): Calibrated | undefined {
  if (station.calibration) return undefined
  const fitting = entries
    .flatMap((entry) => (entry.removed ? [] : entry.calibrations))
    .filter((solved) => isCalibrationFor(station, solved))
  const named = fitting.filter((solved) => isSameName(solved.name, station.name))
  const apartMs = (solved: Station): number => Math.abs(calibrationMs(solved) - timeMs)
  return (named.length > 0 ? named : fitting).sort((a, b) => apartMs(a) - apartMs(b))[0]
}
