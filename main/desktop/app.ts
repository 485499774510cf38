import { join, resolve } from 'node:path'
import { app, Menu } from 'electron'
import { dataFolder } from '../library/data-folder'
import { hostService } from '../service/threads/host'
import { connectPage, type PageLink } from './ipc'
import { guardRecording } from './recording-guard'
import { createWindow, registerScheme, secureSession } from './window'

/** The files named on a command line. Run from source, its first word is the app itself. */
function filesIn(argv: string[], folder: string): string[] {
  const words = argv.slice(1).filter((word) => !word.startsWith('-'))
  return words.slice(process.defaultApp ? 1 : 0).map((word) => resolve(folder, word))
}

export function startApp(): void {
  app.setPath('userData', join(dataFolder(), 'shell'))
  const files = filesIn(process.argv, process.cwd())
  if (!app.requestSingleInstanceLock({ files })) {
    app.quit()
    return
  }
  registerScheme()
  const service = hostService({ dataFolder: dataFolder() })
  let page: PageLink | undefined
  const open = (paths: string[]): void => (page ? page.open(paths) : void files.push(...paths))

  app.on('open-file', (event, path) => {
    event.preventDefault()
    open([path])
  })
  app.on('window-all-closed', () => app.quit())
  void app.whenReady().then(() => {
    secureSession()
    // The page sends its menus once it has loaded.
    Menu.setApplicationMenu(null)
    const window = createWindow()
    page = connectPage(window, service)
    guardRecording(window, service)
    page.open(files)
    app.on('second-instance', (_event, _argv, _folder, data) => {
      if (window.isMinimized()) window.restore()
      window.focus()
      open((data as { files: string[] }).files)
    })
  })
}
