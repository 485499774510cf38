import { losesCalibration } from '../../main/formats/station/carry-calibration'
import { call } from '../service/client'
import { chooseFiles } from '../service/files'
import { showNewStation } from '../views/dialogs/NewStation'
import { tableStart } from '../views/dialogs/new-station-form'
import { TableOverCalibration } from '../views/dialogs/TableOverCalibration'
import { showModal } from './navigation'
import { attempt } from './notices'
import { edit, hasCapture, isStationChosen, station } from './workspace'

export const TABLE_EXTENSIONS = ['csv', 'tsv']

export async function openAntennas(path: string): Promise<void> {
  const filled = await call('readAntennas', { path, station: station.value })
  if (hasCapture.value && !isStationChosen.value) showNewStation(tableStart(filled))
  else if (losesCalibration(station.value, filled)) showModal(() => <TableOverCalibration table={filled} />)
  else edit({ station: filled })
}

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
