import { execFile, spawn } from 'node:child_process'
import { promisify } from 'node:util'
import { UserError } from '../engine/core/errors'

const PACKAGES = { arecord: 'alsa-utils', parec: 'pulseaudio-utils', pactl: 'pulseaudio-utils' }
type Helper = keyof typeof PACKAGES

// Their messages are parsed, so they must not be translated.
const environment = () => ({ ...process.env, LC_ALL: 'C' })

export function helperFailure(helper: Helper, error: Error & { code?: unknown; stderr?: string }): UserError {
  if (error.code === 'ENOENT')
    return new UserError(`The program ${helper} is missing. Install the package ${PACKAGES[helper]}.`)
  return new UserError(`${helper} failed: ${lastLine(error.stderr || error.message)}.`)
}

export const lastLine = (text: string): string =>
  (
    text
      .trim()
      .split(/[\r\n]+/)
      .at(-1) ?? ''
  ).replace(/\.$/, '')

export async function askHelper(helper: Helper, args: string[]): Promise<string> {
  try {
    return (await promisify(execFile)(helper, args, { env: environment(), timeout: 10_000 })).stdout
  } catch (error) {
    throw helperFailure(helper, error as Error)
  }
}

/** In its own process group, so that Ctrl+C reaches the recorder alone. If that dies, the closed pipe ends the helper. */
export const startHelper = (helper: Helper, args: string[]) =>
  spawn(helper, args, { env: environment(), detached: true, stdio: ['ignore', 'pipe', 'pipe'] })
