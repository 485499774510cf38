import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs'
import { basename, join } from 'node:path'
import type { RawFormat } from '../formats/capture/raw-format'
import { type Preferences, parsePreferences } from '../formats/preferences'
import { WORKSPACE_EXTENSION, type Workspace } from '../formats/workspace'
import { withSubject } from '../library/files/explain'
import { withLock } from '../library/files/lock'
import { readTextFile } from '../library/files/read'
import { writeAtomically } from '../library/files/write'
import { createLibrary } from '../library/station-library'
import { replaceWithBackup } from './files/backup'
import { type OpenedWorkspace, readWorkspace, writeWorkspace } from './workspaces'

/** Work that was never saved, whether the program crashed or was just closed. */
export interface Draft extends OpenedWorkspace {
  id: string
  name: string
  timeMs: number
}

const MOST_RECENT = 10
const MOST_DRAFTS = 10
const MOST_CHOICES = 30

/** What the program remembers between runs: preferences, stations, recent files and unsaved work. */
export function createMemory(dataFolder: string) {
  const preferencesPath = join(dataFolder, 'preferences.json')
  const draftsFolder = join(dataFolder, 'drafts')
  const draftPath = (id: string): string => join(draftsFolder, `${id}.${WORKSPACE_EXTENSION}`)
  const makeFolders = () => withSubject(draftsFolder, () => mkdirSync(draftsFolder, { recursive: true, mode: 0o700 }))
  makeFolders()
  const library = createLibrary(dataFolder)
  // One write at a time, here and among processes, or one could undo another.
  let writing: Promise<unknown> = Promise.resolve()
  const inTurn = (write: () => Promise<void> | void): Promise<void> => {
    const turn = writing.then(() => {
      // They may have vanished since.
      makeFolders()
      return withLock(dataFolder, 'memory', write)
    })
    writing = turn.catch(() => {})
    return turn
  }

  const stored = (): Preferences | undefined => {
    try {
      return readTextFile(preferencesPath, parsePreferences)
    } catch {
      return undefined
    }
  }
  const preferences = (): Preferences => stored() ?? parsePreferences('{"version": 1}')
  const change = (changes: (old: Preferences) => Partial<Preferences>): Promise<void> =>
    inTurn(async () => {
      const old = preferences()
      const text = JSON.stringify({ ...old, ...changes(old) }, null, 2)
      // What cannot be read may be a later release's.
      await (stored() ? writeAtomically : replaceWithBackup)(preferencesPath, text)
    })

  const changeStations: typeof change = (changes) => library.inherit().then(() => change(changes))

  const draftFiles = () =>
    (existsSync(draftsFolder) ? readdirSync(draftsFolder) : [])
      .filter((name) => name.endsWith(`.${WORKSPACE_EXTENSION}`))
      .map((name) => ({
        id: basename(name, `.${WORKSPACE_EXTENSION}`),
        timeMs: statSync(join(draftsFolder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0,
      }))
      .sort((a, b) => b.timeMs - a.timeMs)

  return {
    preferences,
    library,
    setTheme: (theme: Preferences['theme']) => change(() => ({ theme })),
    setStation: (station: Preferences['station']) => changeStations(() => ({ station })),
    /** Without a station, forgets the choice. */
    setChoice: (likeness: string, station: Preferences['station']) =>
      changeStations(({ choices = [] }) => ({
        choices: [
          ...(station ? [{ likeness, station }] : []),
          ...choices.filter((other) => other && other.likeness !== likeness),
        ].slice(0, MOST_CHOICES),
      })),
    /** Never fails: an open file is worth more than its place in a list. */
    addRecent: (paths: string[], raw?: RawFormat) =>
      change(({ recent, rawFormats = [] }) => ({
        ...(raw && {
          rawFormats: [{ paths, raw }, ...rawFormats.filter((other) => other.paths.join() !== paths.join())].slice(
            0,
            MOST_RECENT,
          ),
        }),
        recent: [paths, ...recent.filter((other) => other.join() !== paths.join())].slice(0, MOST_RECENT),
      })).catch(() => {}),

    drafts: (): Draft[] =>
      draftFiles().flatMap((file) => {
        try {
          const opened = readWorkspace(draftPath(file.id))
          return [
            {
              ...file,
              ...opened,
              name: basename(opened.path ?? opened.workspace.paths[0] ?? '') || opened.workspace.station.name,
            },
          ]
        } catch {
          return []
        }
      }),
    keepDraft: (id: string, workspace: Workspace, draftOf?: string) =>
      inTurn(async () => {
        await writeWorkspace(draftPath(id), workspace, { draftOf })
        for (const old of draftFiles().slice(MOST_DRAFTS)) rmSync(draftPath(old.id), { force: true })
      }),
    dropDraft: (id: string) => inTurn(() => rmSync(draftPath(id), { force: true })),
  }
}

export type Memory = ReturnType<typeof createMemory>
