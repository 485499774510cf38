import { call } from '../../service/client'
import { chooseSavePath, fileName, fileStem } from '../../service/files'
import { query } from '../../service/query'
import { activeView } from '../../state/navigation'
import { attempt, notify } from '../../state/notices'
import { request } from '../../state/tracks'

/** Asked for only while it is on show, since a fit takes about a second. */
export const measurement = query(
  () => (activeView.value === 'Ionosphere' && request.value?.settings.orbit ? request.value : undefined),
  (params, options) => call('ionosphere', params, options),
)

export const exportMeasurement = (extension: 'json' | 'csv'): Promise<void> =>
  attempt(async (options) => {
    const asked = request.value
    if (!asked) return
    const stem = `${fileStem(asked.paths[0])} ionosphere`
    const path = await chooseSavePath('Export the measurement', extension.toUpperCase(), stem, extension)
    if (!path) return
    await call('exportIonosphere', { ...asked, path }, options)
    notify('done', `Exported ${fileName(path)}`)
  })
