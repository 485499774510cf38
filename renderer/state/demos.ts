import { call } from '../service/client'
import { catalog } from './catalog'
import { showView } from './navigation'
import { attempt } from './notices'
import { beginCapture } from './opening'
import { typedTecu } from './refraction'
import { settings } from './workspace'

const open = (method: 'makeDemo' | 'makeBusyDemo'): Promise<void> =>
  attempt(async (options) => {
    const { path, station: demoStation, orbit } = await call(method, {}, options)
    const summary = await call('openCapture', { paths: [path] })
    // The automatic settings leave out what is to be chosen, so they would not displace what was typed.
    const cleared = Object.fromEntries(Object.keys(settings.value).map((key) => [key, undefined]))
    beginCapture(summary, demoStation, { ...cleared, ...catalog.automatic, orbit })
    typedTecu.value = undefined
    showView('Replay')
  })

export const openDemo = (): Promise<void> => open('makeDemo')
export const openBusyDemo = (): Promise<void> => open('makeBusyDemo')
