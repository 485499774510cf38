import { join } from 'node:path'
import { BrowserWindow, nativeTheme, protocol, session } from 'electron'
import { pageFile } from '../service/page'

const SCHEME = 'app'
export const PAGE_URL = `${SCHEME}://skybearing/`

/** Must run before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }])
}

/** Serves the page under its security policy, and denies it everything it has no use for. */
export function secureSession(): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const file = url.startsWith(PAGE_URL) ? await pageFile(url.slice(PAGE_URL.length)) : undefined
    return file ? new Response(file.body, { headers: file.headers }) : new Response(null, { status: 404 })
  })
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false))
  session.defaultSession.setPermissionCheckHandler(() => false)
  // Left alone, the spelling checker downloads dictionaries.
  session.defaultSession.setSpellCheckerLanguages([])
}

export function createWindow(): BrowserWindow {
  const window = new BrowserWindow({
    title: 'Skybearing',
    // Windows and macOS take the icon from the executable.
    ...(process.platform === 'linux' && { icon: join(__dirname, '../../resources/icon.png') }),
    width: 1440,
    height: 900,
    minWidth: 960,
    minHeight: 600,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#12161d' : '#f4f5f7',
    webPreferences: {
      preload: join(__dirname, '../preload/index.js'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  })
  window.webContents.on('will-navigate', (event) => event.preventDefault())
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }))
  void window.loadURL(PAGE_URL)
  return window
}
