import { call } from '../service/client'
import { chooseFiles, chooseSavePath, extensionOf, fileName, fileStem } from '../service/files'
import { attempt, notify } from './notices'
import { edit, workspace } from './workspace'

const byName = new Intl.Collator('en', { numeric: true }).compare

/** Opens a station, a capture, or both. A file that is refused leaves what was open as it is. */
export const openFiles = (files: string[]): Promise<void> =>
  attempt(async () => {
    const stationPath = files.find((path) => extensionOf(path) === 'json')
    if (stationPath) edit({ station: await call('readStation', { path: stationPath }) })
    const paths = files.filter((path) => path !== stationPath).sort(byName)
    if (paths.length === 0) return
    await call('openCapture', { paths })
    edit({ paths, settings: { ...workspace.value.settings, startMs: undefined } })
  })

export const chooseCapture = async (): Promise<void> =>
  openFiles(await chooseFiles({ title: 'Open a capture', kind: 'Captures', extensions: ['wav'], mode: 'open-many' }))

export const chooseStation = async (): Promise<void> =>
  openFiles(await chooseFiles({ title: 'Open a station', kind: 'Stations', extensions: ['json'], mode: 'open' }))

export const openDemo = (): Promise<void> =>
  attempt(async (options) => {
    const { path, station, startMs } = await call('makeDemo', {}, options)
    edit({ paths: [path], station, settings: { ...workspace.value.settings, startMs } })
  })

export const saveStation = (): Promise<void> =>
  attempt(async () => {
    const { station } = workspace.value
    const path = await chooseSavePath('Save the station', 'Station', station.name, 'json')
    if (!path) return
    await call('saveStation', { path, station })
    notify('done', `Saved ${fileName(path)}`)
  })

export const exportTrack = (): Promise<void> =>
  attempt(async (options) => {
    const path = await chooseSavePath('Export the track', 'CSV', fileStem(workspace.value.paths[0]), 'csv')
    if (!path) return
    await call('exportTrack', { ...workspace.value, path }, options)
    notify('done', `Exported ${fileName(path)}`)
  })
