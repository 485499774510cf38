import { existsSync, mkdirSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import type { Station } from '../engine/array/station'
import { UserError } from '../engine/core/errors'
import { parsePreferences } from '../formats/preferences'
import {
  type Arrival,
  formatLibraryEntry,
  isSameName,
  isSameStation,
  type LibraryEntry,
  parseLibraryEntry,
  renamed,
  solvedCopy,
  withStation,
} from '../formats/station/library-entry'
import { PRESET_IDS, presetStation } from '../formats/station/presets'
import { messageOf, withSubject } from './files/explain'
import { withLock } from './files/lock'
import { firstFreeName, isOccupied } from './files/names'
import { readTextFile } from './files/read'
import { writeAtomically } from './files/write'

export interface LibraryContents {
  entries: LibraryEntry[]
  /** A sentence for each file that cannot be used. Those are never written to. */
  problems: string[]
}

interface Shelved {
  entry: LibraryEntry
  path?: string
  isUnsaved?: boolean
}

const isPreset = (station: Station): boolean => PRESET_IDS.some((id) => isSameStation(presetStation(id), station))
const now = (): string => new Date().toISOString().replace(/\.\d+/, '')
const named = (shelf: Shelved[], name: string) => shelf.find(({ entry }) => isSameName(entry.station.name, name))

function put(shelf: Shelved[], station: Station, arrival: Arrival, before?: Station): void {
  if (isPreset(station)) return
  const old = named(shelf, station.name)
  // An old workspace must not bring back the former name of a station.
  const entries = shelf.map(({ entry }) => entry)
  if (arrival === 'met' && solvedCopy(entries, station)) return
  const entry = withStation(old?.entry, station, { arrival, before, time: now() })
  if (!old) shelf.push({ entry, isUnsaved: true })
  else if (formatLibraryEntry(entry) !== formatLibraryEntry(old.entry)) Object.assign(old, { entry, isUnsaved: true })
}

/** The user's stations, a file each. Reading creates nothing. */
export function createLibrary(dataFolder: string) {
  const folder = join(dataFolder, 'stations')
  const importedMark = join(folder, '.preferences-imported')

  /** What was remembered before there was a library, oldest first. */
  function inherited(): Station[] {
    if (existsSync(importedMark)) return []
    try {
      const { station, choices = [] } = readTextFile(join(dataFolder, 'preferences.json'), parsePreferences)
      return [station, ...choices.map((choice) => choice?.station)].filter((one) => one !== undefined).reverse()
    } catch {
      // There are none, or they cannot be read and will be kept as a backup.
      return []
    }
  }

  function load(): { shelf: Shelved[]; problems: string[] } {
    const shelf: Shelved[] = []
    const problems: string[] = []
    const files = existsSync(folder) ? withSubject(folder, () => readdirSync(folder)) : []
    for (const file of files.filter((name) => /^[^.].*\.json$/.test(name)).sort((a, b) => a.length - b.length)) {
      const path = join(folder, file)
      try {
        const entry = readTextFile(path, parseLibraryEntry)
        const twin = named(shelf, entry.station.name)
        if (twin) problems.push(`${path}: its station has the same name as that of ${twin.path}, which is used.`)
        else shelf.push({ entry, path })
      } catch (error) {
        problems.push(messageOf(error, 'app'))
      }
    }
    for (const station of inherited()) put(shelf, station, 'used')
    return { shelf, problems }
  }

  /** The name inside the file is the one that counts, so the file's need only be safe on every system. */
  function newPath(name: string): string {
    const slug = (name.toLowerCase().match(/[a-z\d]+/g) ?? []).join('-').slice(0, 40)
    return firstFreeName(join(folder, slug ? `station-${slug}` : 'station'), '.json', isOccupied)
  }

  // Read afresh under the lock, so that two windows add to each other's work.
  let writing: Promise<unknown> = Promise.resolve()
  function change(work: (shelf: Shelved[]) => void): Promise<void> {
    const turn = writing.then(() => {
      withSubject(folder, () => mkdirSync(folder, { recursive: true, mode: 0o700 }))
      return withLock(folder, 'memory', async () => {
        const { shelf } = load()
        work(shelf)
        for (const { entry, path } of shelf.filter(({ isUnsaved }) => isUnsaved))
          await writeAtomically(path ?? newPath(entry.station.name), formatLibraryEntry(entry), { isNew: !path })
        if (!existsSync(importedMark)) await writeAtomically(importedMark, '')
      })
    })
    writing = turn.catch(() => {})
    return turn
  }

  const changeOne = (name: string, next: (entry: LibraryEntry, shelf: Shelved[]) => LibraryEntry): Promise<void> =>
    change((shelf) => {
      const found = named(shelf, name)
      if (!found) throw new UserError(`The library has no station named ${name}.`)
      Object.assign(found, { entry: next(found.entry, shelf), isUnsaved: true })
    })

  return {
    read(): LibraryContents {
      const { shelf, problems } = load()
      const entries = shelf.map(({ entry }) => entry).sort((a, b) => (a.station.name < b.station.name ? -1 : 1))
      return { entries, problems }
    },
    /** To be awaited before the stations in the preferences are replaced. */
    inherit: (): Promise<void> => (existsSync(importedMark) ? Promise.resolve() : change(() => {})),
    /** A preset as it comes is not kept. */
    keep: (station: Station, arrival: Arrival, before?: Station) =>
      change((shelf) => put(shelf, station, arrival, before)),
    rename: (name: string, to: string) =>
      changeOne(name, (entry, shelf) => {
        const other = named(shelf, to)?.entry
        if (!other || other === entry) return renamed(entry, to)
        throw new UserError(`${other.removed ? 'A removed' : 'Another'} station is named ${to}. Choose another name.`)
      }),
    setRemoved: (name: string, isRemoved: boolean) =>
      changeOne(name, (entry) => ({ ...entry, removed: isRemoved ? now() : undefined })),
  }
}
