import { existsSync } from 'node:fs'
import type { Station } from '../engine/array/station'
import { UserError } from '../engine/core/errors'
import { withAntennaTable } from '../formats/station/antenna-table'
import { PRESET_IDS, presetStation } from '../formats/station/presets'
import { parseStation } from '../formats/station/station-file'
import type { OpenCapture } from './captures'
import { readTextFile } from './files/read'

export const readStation = (path: string): Station => readTextFile(path, parseStation)

export const readAntennas = (path: string, station: Station): Station =>
  readTextFile(path, (text) => withAntennaTable(station, text))

/** The station that the user chose, or else the one that the capture carries. */
export function stationFor({ summary }: OpenCapture, chosen: Station | undefined): Station {
  const station = chosen ?? summary.metadata.station
  if (station) return station
  throw new UserError(
    `${summary.paths[0]}: it does not carry a station. Give --station with a file, or one of ${PRESET_IDS.join(', ')}.`,
  )
}

/** A preset by its name, or else a station file. */
export function findStation(fileOrPreset: string): Station {
  const preset = presetStation(fileOrPreset.toLowerCase())
  if (preset) return preset
  if (/\.csv$/i.test(fileOrPreset))
    throw new UserError(
      `${fileOrPreset}: a table has no frequencies. Give it with --antennas, beside a station that has.`,
    )
  if (existsSync(fileOrPreset)) return readStation(fileOrPreset)
  throw new UserError(
    `${fileOrPreset}: there is no such station file or preset. The presets are ${PRESET_IDS.join(', ')}.`,
  )
}
