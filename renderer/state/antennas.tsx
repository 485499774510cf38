import type { Station } from '../../main/engine/array/station'
import type { TableReading } from '../../main/formats/station/antenna-table'
import { call } from '../service/client'
import { chooseFiles } from '../service/files'
import { showNewStation } from '../views/dialogs/NewStation'
import { tableStart } from '../views/dialogs/new-station-form'
import { TablePreview } from '../views/dialogs/TablePreview'
import { showModal } from './navigation'
import { attempt } from './notices'
import { edit, hasCapture, isStationChosen, station } from './workspace'

export const TABLE_EXTENSIONS = ['csv', 'tsv', 'xlsx']

async function preview(read: (old: Station) => Promise<TableReading>): Promise<void> {
  const isNew = hasCapture.value && !isStationChosen.value
  // A station that nobody chose says nothing about where the table's antennas are.
  const old = isNew ? { ...station.value, site: undefined, rotationDeg: 0 } : station.value
  const reading = await read(old)
  const take = (next: Station): void => {
    if (isNew) showNewStation(tableStart(next))
    else edit({ station: next })
  }
  showModal(() => <TablePreview reading={reading} old={old} onTake={take} />)
}

export const openAntennas = (path: string): Promise<void> =>
  preview((old) => call('previewAntennas', { path, station: old }))

export const pasteAntennas = (text: string): Promise<void> =>
  attempt(() => preview((old) => call('parseAntennas', { text, station: old })))

export const chooseAntennas = (): Promise<void> =>
  attempt(async () => {
    const [path] = await chooseFiles({
      title: 'Open an antenna table',
      kind: 'Tables',
      extensions: [...TABLE_EXTENSIONS, 'txt'],
      mode: 'open',
    })
    if (path) await openAntennas(path)
  })
