import type { Request } from '../main/service/api/messages'

export interface FileChoice {
  title: string
  /** What the files are, and their extensions without the dot. */
  kind: string
  extensions: string[]
  mode: 'open' | 'open-many' | 'save' | 'folder'
  suggestedName?: string
}

/** What the desktop shell tells the page. */
export type ShellEvent = { open: string[] } | { command: string }

export type MenuModel = {
  title: string
  items: { id: string; label: string; enabled: boolean; checked?: boolean; shortcut?: string; startsGroup?: boolean }[]
}[]

/** How calls reach the service: IPC on the desktop, HTTP in a browser. */
export interface Transport {
  send(request: Request): void
  onReply(listener: (id: number, json: string) => void): void
}

/** All that the page can see of Electron. */
export interface DesktopBridge extends Transport {
  /** The paths picked in a native dialog, which the service may then use. Empty if it was dismissed. */
  chooseFiles(choice: FileChoice): Promise<string[]>
  setMenu(model: MenuModel): void
  /** Files given as arguments arrive once this is set. */
  onShellEvent(listener: (event: ShellEvent) => void): void
}

export const CHANNELS = {
  request: 'request',
  reply: 'reply',
  chooseFiles: 'choose-files',
  menu: 'menu',
  dropped: 'dropped',
  listening: 'listening',
  shellEvent: 'shell-event',
} as const
