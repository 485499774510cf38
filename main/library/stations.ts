import { existsSync, statSync } from 'node:fs'
import { calibrationTime } from '../engine/array/calibration-basis'
import type { Station } from '../engine/array/station'
import { DiagnosticError } from '../engine/core/diagnostics'
import { UserError } from '../engine/core/errors'
import { readAntennaTable, type TableReading } from '../formats/station/antenna-table'
import { isSameName, type LibraryEntry } from '../formats/station/library-entry'
import { PRESET_IDS, presetStation } from '../formats/station/presets'
import { parseStation } from '../formats/station/station-file'
import { MOST_TABLE_BYTES, type Sheet } from '../formats/station/table-grid'
import { decodeText, isLegacyText } from '../formats/text'
import type { OpenCapture } from './captures'
import { dataFolder } from './data-folder'
import { withSubject } from './files/explain'
import { readTextFile, withFile } from './files/read'
import { createLibrary } from './station-library'

export const readStation = (path: string): Station => readTextFile(path, parseStation)

const MOST_WORKBOOK_BYTES = 16 * 2 ** 20

/** The sheets of a file that is a workbook, whatever its name. Nothing for any other. */
export async function readWorkbook(path: string): Promise<Sheet[] | undefined> {
  const bytes = withFile(path, ({ size, read }) => {
    if (Buffer.from(read(0, 4)).toString('latin1') !== 'PK\x03\x04') return undefined
    if (size > MOST_WORKBOOK_BYTES) throw new UserError('it is over 16 MB, too large for a workbook of antennas.')
    return read(0, size)
  })
  if (!bytes) return undefined
  const { readSheets } = await import('../formats/station/table-workbook')
  return readSheets(bytes).catch((error) =>
    withSubject(path, () => {
      throw error
    }),
  )
}

/** A table of text, or else the `sheets` that `readWorkbook` found in the file. */
export function readAntennas(path: string, station: Station, sheets?: Sheet[]): TableReading {
  return withFile(path, ({ size, read }) => {
    if (sheets) return readAntennaTable(station, sheets)
    if (Buffer.from(read(0, 4)).toString('hex') === 'd0cf11e0')
      throw new UserError('it is an old XLS workbook, or has a password. Save it as XLSX or CSV.')
    if (size > MOST_TABLE_BYTES) throw new UserError('it is over 1 MB, too large for an antenna table.')
    const bytes = read(0, size)
    const reading = readAntennaTable(station, decodeText(bytes))
    if (isLegacyText(bytes)) reading.notes.push('The file is not UTF-8, so its letters are taken as Windows-1252.')
    return reading
  })
}

export const loadAntennas = async (path: string, station: Station): Promise<TableReading> =>
  readAntennas(path, station, await readWorkbook(path))

export const parseAntennas = (text: string, station: Station): TableReading =>
  withSubject('The pasted cells', () => readAntennaTable(station, text.replace(/\r\n?/g, '\n')))

/** The station that the user chose, or else the one that the capture carries. */
export function stationFor({ summary }: OpenCapture, chosen: Station | undefined): Station {
  const station = chosen ?? summary.metadata.station
  if (station) return station
  throw new DiagnosticError({ code: 'no-station', choices: PRESET_IDS }, [], [summary.paths[0]])
}

/** By its name, or as `name@date` for the last calibration whose time begins so. */
function findInLibrary(text: string): Station {
  const { entries, problems } = createLibrary(dataFolder()).read()
  const present = entries.filter((entry) => !entry.removed)
  const named = (name: string) => present.find((entry) => isSameName(entry.station.name, name))
  const whole = named(text)
  if (whole) return whole.station
  const [, name, date] = /^(.*)@(\d[^@]*)$/s.exec(text) ?? []
  const calibrations = date ? named(name)?.calibrations : undefined
  if (calibrations) {
    const dated = calibrations.filter((one) => calibrationTime(one).startsWith(date)).at(-1)
    if (dated) return dated
    const times = calibrations.map(calibrationTime).join(', ') || 'none'
    throw new UserError(`${name} has no calibration of ${date}. It has ${times}.`)
  }
  const own = present.length > 0 ? ` Your library has ${present.map((entry) => entry.station.name).join(', ')}.` : ''
  const unread = problems.map((problem) => ` Not read: ${problem}`).join('')
  throw new UserError(
    `${text}: there is no such station file or preset. The presets are ${PRESET_IDS.join(', ')}.${own}${unread}`,
  )
}

/** A preset by its name, or else a station file, or else a station of the library. */
export function findStation(name: string): Station {
  const preset = presetStation(name.toLowerCase())
  if (preset) return preset
  if (/\.(csv|tsv|xlsx)$/i.test(name)) throw new DiagnosticError({ code: 'table-as-station' }, [], [name])
  if (!existsSync(name)) return findInLibrary(name)
  // A folder of captures is often named after its station.
  const isOwn = ({ station, removed }: LibraryEntry): boolean => !removed && isSameName(station.name, name)
  const own = statSync(name).isDirectory() && createLibrary(dataFolder()).read().entries.find(isOwn)
  return own ? own.station : readStation(name)
}
