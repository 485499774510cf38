import type { Station } from '../../main/engine/array/station'
import type { OrbitElements } from '../../main/engine/sky/orbit'
import type { Settings } from '../../main/formats/settings'
import type { Result } from '../../main/service/api'
import { call } from '../service/client'
import { chooseFiles, extensionOf } from '../service/files'
import { MissingCapture } from '../views/dialogs/MissingCapture'
import { SatellitePicker } from '../views/dialogs/SatellitePicker'
import { catalog } from './catalog'
import { beginDocument } from './documents'
import { closeModal, showModal, showView } from './navigation'
import { attempt, notify } from './notices'
import { startMs } from './tracks'
import { type CaptureSummary, suitsTypedWindow } from './typed-window'
import { adoptStation, edit, editSettings, overridesFor, settings, station, workspace } from './workspace'

export const CAPTURE_EXTENSIONS = ['wav', 'rf64', 'bwf', 'sigmf-meta', 'sigmf-collection']
const ORBIT_EXTENSIONS = ['tle', '3le', 'txt']
const byName = new Intl.Collator('en', { numeric: true }).compare

/** Another capture keeps the station and the method, but nothing that belonged to the old one's time or signal. */
export function beginCapture(
  summary: CaptureSummary,
  withStation = station.value,
  change: Partial<Settings> = {},
): void {
  const { paths } = summary
  const fresh = {
    ...settings.value,
    startMs: undefined,
    tunedHz: undefined,
    orbit: undefined,
    band: undefined,
    exclusions: [],
    ...(suitsTypedWindow(summary, withStation) ? {} : { windowS: undefined, hopS: undefined }),
    ...overridesFor(withStation),
    ...change,
  }
  const former = station.value
  beginDocument({ ...workspace.value, paths, station: withStation, settings: fresh, notes: [] })
  const isFormer = (other: Station): boolean => JSON.stringify(other) === JSON.stringify(former)
  if (isFormer(withStation) || catalog.presets.some((preset) => isFormer(preset.station))) return
  notify('kept', `This capture came with its own station, ${withStation.name}, which is now in use.`, {
    label: 'Keep my station',
    run: () => adoptStation(former),
  })
}

/** Opens a workspace or a draft, first asking where its capture has gone if need be. */
export function resume(opened: Omit<Result<'openWorkspace'>, 'path'> & { path?: string; id?: string }): void {
  const begin = (): void => {
    closeModal()
    beginDocument(opened.workspace, opened.path, opened.id)
    showView('Replay')
  }
  const locate = (): Promise<void> =>
    attempt(async () => {
      const [found] = await chooseFiles({
        title: 'Find the capture',
        kind: 'Captures',
        extensions: CAPTURE_EXTENSIONS,
        mode: 'open',
      })
      if (!found) return
      const { paths, isSame } = await call('relocateCapture', {
        paths: opened.workspace.paths,
        bytes: opened.bytes,
        found,
      })
      begin()
      edit({ paths })
      if (!isSame)
        notify(
          'error',
          'That capture is not the size that the workspace remembers, so its notes and exclusions may not fit it.',
        )
    })
  if (opened.missing.length === 0) begin()
  else showModal(() => <MissingCapture missing={opened.missing} onLocate={locate} />)
}

const openAntennas = async (path: string): Promise<void> =>
  edit({ station: await call('readAntennas', { path, station: station.value }) })

export const chooseAntennas = (): Promise<void> =>
  attempt(async () => {
    const [path] = await chooseFiles({
      title: 'Open an antenna table',
      kind: 'Tables',
      extensions: ['csv', 'tsv', 'txt'],
      mode: 'open',
    })
    if (path) await openAntennas(path)
  })

const adoptOrbit = (orbit: OrbitElements): void => editSettings({ orbit })

async function openOrbit(
  path: string,
  timeMs: number | undefined,
  onPick: (orbit: OrbitElements) => void,
): Promise<void> {
  const orbits = await call('readOrbits', { path, timeMs })
  if (orbits.length === 1) onPick(orbits[0])
  else showModal(() => <SatellitePicker orbits={orbits} onPick={onPick} />)
}

/** Opens a workspace, or any of a capture, a station and an orbit. What is refused leaves the open work as it is. */
export const openFiles = (files: string[]): Promise<void> =>
  attempt(async () => {
    const firstOf = (extensions: string[]) => files.find((path) => extensions.includes(extensionOf(path)))
    const [workspacePath, stationPath, orbitPath] = [['skybearing'], ['json'], ORBIT_EXTENSIONS].map(firstOf)
    if (workspacePath) return resume(await call('openWorkspace', { path: workspacePath }))
    const newStation = stationPath ? await call('readStation', { path: stationPath }) : undefined
    const tablePath = firstOf(['csv'])
    const paths = files.filter((path) => ![stationPath, orbitPath, tablePath].includes(path)).sort(byName)
    let recordedMs = startMs.value
    if (paths.length > 0) {
      const summary = await call('openCapture', {
        paths,
        station: paths.length > 1 ? (newStation ?? station.value) : undefined,
      })
      beginCapture(summary, newStation ?? summary.metadata.station)
      recordedMs = summary.metadata.start?.ms
      closeModal()
    } else if (newStation) adoptStation(newStation)
    if (tablePath) await openAntennas(tablePath)
    if (orbitPath) await openOrbit(orbitPath, recordedMs, adoptOrbit)
  })

export async function chooseCapture(): Promise<void> {
  const extensions = [...CAPTURE_EXTENSIONS, 'skybearing']
  await openFiles(
    await chooseFiles({ title: 'Open a capture', kind: 'Captures and workspaces', extensions, mode: 'open-many' }),
  )
}

export const chooseStationFile = async (): Promise<string | undefined> =>
  (await chooseFiles({ title: 'Open a station', kind: 'Stations', extensions: ['json'], mode: 'open' }))[0]

export const chooseStation = (): Promise<void> =>
  attempt(async () => {
    const path = await chooseStationFile()
    if (path) adoptStation(await call('readStation', { path }))
  })

export const chooseOrbit = (): Promise<void> => pickOrbit(startMs.value, adoptOrbit)

/** Of several sets of elements for one satellite, the one nearest `timeMs` is taken. */
export const pickOrbit = (timeMs: number | undefined, onPick: (orbit: OrbitElements) => void): Promise<void> =>
  attempt(async () => {
    const [path] = await chooseFiles({
      title: 'Open an orbit',
      kind: 'Orbits',
      extensions: [...ORBIT_EXTENSIONS, 'json'],
      mode: 'open',
    })
    if (path) await openOrbit(path, timeMs, onPick)
  })
