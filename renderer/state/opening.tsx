import { batch } from '@preact/signals'
import type { Station } from '../../main/engine/array/station'
import type { OrbitElements } from '../../main/engine/sky/orbit'
import { CAPTURE_EXTENSIONS } from '../../main/formats/capture/extensions'
import type { RawFormat } from '../../main/formats/capture/raw-format'
import type { Settings } from '../../main/formats/settings'
import { objectionTo } from '../../main/formats/station/fit'
import type { CaptureSummary } from '../../main/library/captures'
import type { Result } from '../../main/service/api'
import { call } from '../service/client'
import { chooseFiles, extensionOf } from '../service/files'
import { noteRaw } from '../service/raw'
import { MissingCapture } from '../views/dialogs/MissingCapture'
import { SatellitePicker } from '../views/dialogs/SatellitePicker'
import { openAntennas, TABLE_EXTENSIONS } from './antennas'
import { catalog } from './catalog'
import { beginDocument } from './documents'
import { markPicked } from './lineage'
import { closeModal, showModal, showView } from './navigation'
import { attempt, notify } from './notices'
import { askRaw } from './raw-samples'
import { lastStation, recalled, recallStation } from './station-choice'
import { withoutBox } from './tracked-box'
import { startMs } from './tracks'
import { suitsTypedWindow } from './typed-window'
import {
  adoptStation,
  describedCapture,
  edit,
  editSettings,
  hasCapture,
  isStationChosen,
  overridesFor,
  settings,
  station,
  workspace,
} from './workspace'

const ORBIT_EXTENSIONS = ['tle', '3le', 'txt', 'xml', 'kvn', 'omm']
/** An OMM has these in common with stations and antenna tables. */
const SHARED_EXTENSIONS = ['json', 'csv', 'tsv']
const byName = new Intl.Collator('en', { numeric: true }).compare

/**
 * Another capture keeps the method, but nothing that belonged to the old one's time or signal. A station given here
 * counts as chosen; without one, none is.
 */
export function beginCapture(summary: CaptureSummary, chosen?: Station, change: Partial<Settings> = {}): void {
  const { paths, raw } = summary
  const withStation = chosen ?? station.value
  const fresh = {
    ...withoutBox(settings.value),
    startMs: undefined,
    tunedHz: undefined,
    orbit: undefined,
    band: undefined,
    isBandAnywhere: undefined,
    spanS: undefined,
    exclusions: [],
    ...(suitsTypedWindow(summary, withStation) ? {} : { windowS: undefined, hopS: undefined }),
    ...overridesFor(withStation),
    ...change,
  }
  const former = lastStation.value
  batch(() => {
    describedCapture.value = summary
    const isStationUnchosen = chosen ? undefined : true
    beginDocument({
      ...workspace.value,
      paths,
      raw,
      station: withStation,
      isStationUnchosen,
      settings: fresh,
      notes: [],
    })
  })
  const isSame = (a?: Station, b?: Station): boolean => JSON.stringify(a) === JSON.stringify(b)
  if (!former || !chosen || !summary.metadata.station || isSame(chosen, former)) return
  if (catalog.presets.some((preset) => isSame(preset.station, former))) return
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
        raw: opened.workspace.raw,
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

/** A table holds only positions. Where no station is chosen, the rest is asked for, not taken from the stand-in. */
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

async function ommsAmong(files: string[]): Promise<string[]> {
  const doubtful = files.filter((path) => SHARED_EXTENSIONS.includes(extensionOf(path)))
  const verdicts = await Promise.all(doubtful.map((path) => call('holdsOmm', { path })))
  return doubtful.filter((_, i) => verdicts[i])
}

/** A station picked while nothing was open was picked for the capture that comes next. */
const stationInWaiting = (): Station | undefined =>
  !hasCapture.value && isStationChosen.value ? station.value : undefined

/** Resolves to the capture, and whether the orbit came with it, so that no track was begun without that. */
async function openCapture(paths: string[], raw?: RawFormat, given?: Station, fallback?: Station, orbitPath?: string) {
  const waiting = stationInWaiting()
  const summary = await call('openCapture', {
    paths,
    raw,
    station: paths.length > 1 ? (given ?? fallback ?? waiting) : undefined,
  })
  noteRaw(summary.paths, raw)
  const fitting = waiting && !objectionTo(waiting, summary) ? waiting : undefined
  const chosen = given ?? summary.metadata.station ?? fallback ?? fitting
  recalled.value = chosen ? undefined : await recallStation(summary)
  // An orbit that is refused, or is one of several, is dealt with once the capture is open.
  const orbits = orbitPath
    ? await call('readOrbits', { path: orbitPath, timeMs: summary.metadata.start?.ms }).catch(() => [])
    : []
  batch(() => {
    beginCapture(summary, chosen ?? recalled.value)
    if (orbits.length === 1) adoptOrbit(orbits[0])
  })
  return { summary, hasOrbit: orbits.length === 1 }
}

/**
 * Opens a workspace, or any of a capture, a station and an orbit. What is refused leaves the open work as it is.
 * `fallback` is the station for a capture that carries none.
 */
export const openFiles = (files: string[], fallback?: Station): Promise<void> =>
  attempt(async () => {
    const omms = await ommsAmong(files)
    const firstOf = (extensions: string[]) =>
      files.find((path) => !omms.includes(path) && extensions.includes(extensionOf(path)))
    const [workspacePath, stationPath] = [['skybearing'], ['json']].map(firstOf)
    const orbitPath = omms.at(0) ?? firstOf(ORBIT_EXTENSIONS)
    if (workspacePath) return resume(await call('openWorkspace', { path: workspacePath }))
    const newStation = stationPath ? await call('readStation', { path: stationPath }) : undefined
    if (newStation) markPicked(newStation)
    const tablePath = firstOf(TABLE_EXTENSIONS)
    const paths = files.filter((path) => ![stationPath, orbitPath, tablePath].includes(path)).sort(byName)
    let [recordedMs, hasOrbit] = [startMs.value, false]
    if (paths.length > 0) {
      const described = await askRaw(paths)
      if (!described) return
      const opened = await openCapture(paths, described.raw, newStation, fallback, orbitPath)
      recordedMs = opened.summary.metadata.start?.ms
      hasOrbit = opened.hasOrbit
      closeModal()
    } else if (newStation) adoptStation(newStation)
    if (tablePath) await openAntennas(tablePath)
    if (orbitPath && !hasOrbit) await openOrbit(orbitPath, recordedMs, adoptOrbit)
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
      extensions: [...ORBIT_EXTENSIONS, ...SHARED_EXTENSIONS],
      mode: 'open',
    })
    if (path) await openOrbit(path, timeMs, onPick)
  })
