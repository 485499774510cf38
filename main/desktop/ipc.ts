import { type BrowserWindow, type IpcMainEvent, type IpcMainInvokeEvent, ipcMain } from 'electron'
import * as z from 'zod'
import { CHANNELS, type ShellEvent } from '../../preload/bridge'
import { requestSchema } from '../service/api/messages'
import type { ServiceHost } from '../service/threads/host'
import { chooseFiles, fileChoiceSchema } from './dialogs'
import { menuSchema, showMenu } from './menu'
import { PAGE_URL } from './window'

export interface PageLink {
  /** Grants the files and has the page open them, as soon as it listens. */
  open(paths: string[]): void
  emit(event: ShellEvent): void
}

/** Joins a window to the service. Only its own page is heard, and only in the shapes declared. */
export function connectPage(window: BrowserWindow, service: ServiceHost): PageLink {
  const contents = window.webContents
  const isOurs = (event: IpcMainEvent | IpcMainInvokeEvent): boolean =>
    event.sender === contents && event.senderFrame?.url === PAGE_URL
  const on = <T>(channel: string, schema: z.ZodType<T>, handle: (message: T) => void): void => {
    ipcMain.on(channel, (event, message) => {
      const parsed = schema.safeParse(message)
      if (isOurs(event) && parsed.success) handle(parsed.data)
    })
  }
  const send = (channel: string, ...message: unknown[]): void => {
    if (!contents.isDestroyed()) contents.send(channel, ...message)
  }

  let waiting: ShellEvent[] | undefined = []
  const emit = (event: ShellEvent): void => (waiting ? void waiting.push(event) : send(CHANNELS.shellEvent, event))
  const open = (paths: string[]): void => {
    paths.forEach(service.grant)
    if (paths.length > 0) emit({ open: paths })
  }
  const cancels = new Map<number, () => void>()

  on(CHANNELS.request, requestSchema, (request) => {
    const { id } = request
    if ('cancel' in request) return cancels.get(id)?.()
    const cancel = service.call(request.method, request.params, (reply) => {
      if (reply.isLast) cancels.delete(id)
      send(CHANNELS.reply, id, reply.json)
    })
    cancels.set(id, cancel)
  })
  on(CHANNELS.menu, menuSchema, (model) => showMenu(model, (command) => emit({ command })))
  on(CHANNELS.dropped, z.array(z.string().max(4096)).max(1000), open)
  on(CHANNELS.listening, z.undefined(), () => {
    const events = waiting ?? []
    waiting = undefined
    events.forEach(emit)
  })
  ipcMain.handle(CHANNELS.chooseFiles, async (event, choice) => {
    const paths = isOurs(event) ? await chooseFiles(window, fileChoiceSchema.parse(choice)) : []
    paths.forEach(service.grant)
    return paths
  })
  return { open, emit }
}
