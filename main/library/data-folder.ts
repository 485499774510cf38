import { homedir } from 'node:os'
import { join } from 'node:path'

/** Where the program keeps its own files, by each system's custom. `SKYBEARING_HOME` overrides it. */
export function dataFolder(): string {
  const { SKYBEARING_HOME, APPDATA, XDG_STATE_HOME } = process.env
  if (SKYBEARING_HOME) return SKYBEARING_HOME
  if (process.platform === 'win32') return join(APPDATA ?? homedir(), 'Skybearing')
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Skybearing')
  return join(XDG_STATE_HOME || join(homedir(), '.local', 'state'), 'skybearing')
}
