import { existsSync } from 'node:fs'
import type { Station } from '../engine/array/station'
import { UserError } from '../engine/errors'
import { PRESET_IDS, presetStation } from '../formats/station/presets'
import { parseStation } from '../formats/station/station-file'
import type { OpenCapture } from './captures'
import { readTextFile } from './files/read'

export const readStation = (path: string): Station => readTextFile(path, parseStation)

/** The station named, or else the one that the capture carries. */
export function stationFor({ summary }: OpenCapture, fileOrPreset: string | undefined): Station {
  const station = fileOrPreset === undefined ? summary.metadata.station : findStation(fileOrPreset)
  if (station) return station
  throw new UserError(
    `${summary.paths[0]}: it does not carry a station. Give --station with a file, or one of ${PRESET_IDS.join(', ')}.`,
  )
}

/** A preset by its name, or else a station file. */
export function findStation(fileOrPreset: string): Station {
  const preset = presetStation(fileOrPreset.toLowerCase())
  if (preset) return preset
  if (existsSync(fileOrPreset)) return readStation(fileOrPreset)
  throw new UserError(
    `${fileOrPreset}: there is no such station file or preset. The presets are ${PRESET_IDS.join(', ')}.`,
  )
}
