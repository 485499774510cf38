import { contextBridge, ipcRenderer, webUtils } from 'electron'
import { CHANNELS, type DesktopBridge } from './bridge'

const bridge: DesktopBridge = {
  send: (request) => ipcRenderer.send(CHANNELS.request, request),
  onReply: (listener) => void ipcRenderer.on(CHANNELS.reply, (_, id, json) => listener(id, json)),
  chooseFiles: (choice) => ipcRenderer.invoke(CHANNELS.chooseFiles, choice),
  setMenu: (model) => ipcRenderer.send(CHANNELS.menu, model),
  onShellEvent(listener) {
    ipcRenderer.on(CHANNELS.shellEvent, (_, event) => listener(event))
    ipcRenderer.send(CHANNELS.listening)
  },
}

contextBridge.exposeInMainWorld('skybearing', bridge)

// Before Electron 29 the path was a property of the file.
const pathOf = (file: File): string => webUtils?.getPathForFile(file) ?? (file as File & { path: string }).path

// Drops are taken here, out of the page's reach, so that only a real one grants access to a file.
window.addEventListener('drop', (event) => {
  const paths = Array.from(event.dataTransfer?.files ?? [], pathOf).filter(Boolean)
  if (event.isTrusted && paths.length > 0) ipcRenderer.send(CHANNELS.dropped, paths)
})
