import { call } from '../service/client'
import { chooseSavePath, fileName, fileStem } from '../service/files'
import { attempt, notify } from './notices'
import { request } from './tracks'

export const exportTrack = (): Promise<void> =>
  attempt(async (options) => {
    const asked = request.value
    const path = asked && (await chooseSavePath('Export the track', 'CSV', fileStem(asked.paths[0]), 'csv'))
    if (!asked || !path) return
    await call('exportTrack', { ...asked, path }, options)
    notify('done', `Exported ${fileName(path)}`)
  })
