import { type BrowserWindow, dialog, powerSaveBlocker } from 'electron'
import type { ServiceHost } from '../service/threads/host'

/** While a recording runs or waits, keeps the computer awake and asks before the window closes. */
export function guardRecording(window: BrowserWindow, service: ServiceHost): void {
  let blocker: number | undefined
  let isAsking = false
  service.onRecording((isBusy) => {
    if (blocker !== undefined) powerSaveBlocker.stop(blocker)
    blocker = isBusy ? powerSaveBlocker.start('prevent-app-suspension') : undefined
  })
  window.on('close', async (event) => {
    if (blocker === undefined) return
    event.preventDefault()
    if (isAsking) return
    isAsking = true
    const { response } = await dialog.showMessageBox(window, {
      type: 'warning',
      title: 'Stop recording?',
      message: 'A recording is under way or waiting to start.',
      detail: 'Closing stops it. What has been recorded is kept.',
      buttons: ['Keep recording', 'Stop and close'],
      defaultId: 0,
      cancelId: 0,
    })
    isAsking = false
    if (response === 1) service.call('closeDevice', {}, () => window.destroy())
  })
}
