import { existsSync } from 'node:fs'
import type { Station } from '../engine/array/station'
import { UserError } from '../engine/errors'
import { PRESET_IDS, presetStation } from '../formats/station/presets'
import { parseStation } from '../formats/station/station-file'
import { readTextFile } from './files/read'

export const readStation = (path: string): Station => readTextFile(path, parseStation)

/** A preset by its name, or else a station file. */
export function findStation(fileOrPreset: string): Station {
  const preset = presetStation(fileOrPreset.toLowerCase())
  if (preset) return preset
  if (existsSync(fileOrPreset)) return readStation(fileOrPreset)
  throw new UserError(
    `${fileOrPreset}: there is no such station file or preset. The presets are ${PRESET_IDS.join(', ')}.`,
  )
}
