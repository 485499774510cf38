import { once } from 'node:events'
import type { Notice } from '../engine/core/diagnostics'
import type { Job } from '../library/job'
import { type Door, wordNotices } from '../wording'

export const DOOR: Door = 'commandLine'

const CLEAR_LINE = '\r\x1b[K'
let showsProgress = false

export function clearProgress(): void {
  if (showsProgress) process.stderr.write(CLEAR_LINE)
  showsProgress = false
}

/** One line that is rewritten in place, on a terminal only. */
export function showStatus(text: string): void {
  if (!process.stderr.isTTY) return
  process.stderr.write(CLEAR_LINE + text.slice(0, (process.stderr.columns || 80) - 1))
  showsProgress = true
}

export const terminalJob: Job = {
  progress(stage, fraction) {
    const filled = Math.round(24 * fraction)
    showStatus(`${stage} ${'█'.repeat(filled)}${'░'.repeat(24 - filled)} ${Math.round(100 * fraction)}%`)
  },
}

/** Text from files could carry a terminal's escape codes. */
export const printable = (text: string): string => text.replace(/(?![\n\t])\p{Cc}/gu, '\ufffd')

export function tell(message: string): void {
  clearProgress()
  process.stderr.write(`${printable(message)}\n`)
}

export const warn = (message: string): void => tell(`warning: ${message}`)
export const note = (message: string): void => tell(`note: ${message}`)

export function tellNotices(notices: Notice[]): void {
  const { warnings, notes } = wordNotices(notices, DOOR)
  notes.forEach(note)
  warnings.forEach(warn)
}

/** Waits for a slow reader, so that output never piles up in memory. */
export async function print(text: string): Promise<void> {
  if (process.stdout.isTTY) clearProgress()
  if (!process.stdout.write(text)) await once(process.stdout, 'drain')
}
