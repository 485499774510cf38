import { spawn } from 'node:child_process'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import type { Readable } from 'node:stream'
import { UserError } from '../../engine/core/errors'
import {
  type HostDevice,
  type HostMessage,
  type HostRequest,
  MESSAGES_FD,
  REQUEST_VARIABLE,
  SAMPLES_FD,
} from './protocol'

/** A driver that has not answered by now has hung. */
const ANSWER_MS = 30_000

/** A worker thread may lack `process.versions.electron`, but Electron's V8 names itself. */
const isElectron = process.versions.v8.includes('electron') && !process.env.ELECTRON_RUN_AS_NODE

/** The packaged app cannot run as Node, so it starts itself again. That process opens no page, and needs no sandbox. */
const hostArguments = (): string[] =>
  isElectron ? [join(__dirname, 'index.js'), '--no-sandbox', '--disable-gpu'] : [join(__dirname, 'audify-host.js')]

/** Starts a host, and waits for its answer. `ended` gives the cause, once all its samples have been passed on. */
export function askHost(request: HostRequest, data: (bytes: Uint8Array) => void = () => {}) {
  const child = spawn(process.execPath, hostArguments(), {
    env: { ...process.env, [REQUEST_VARIABLE]: JSON.stringify(request) },
    // So that Ctrl+C reaches the recorder alone.
    detached: true,
    windowsHide: true,
    stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'],
  })
  const stop = (): void => void child.kill('SIGKILL')
  let cause: string | undefined
  const patience = setTimeout(() => {
    cause = 'the driver did not answer'
    stop()
  }, ANSWER_MS)
  const ended = new Promise<string>((resolve) => {
    child.on('error', (error) => resolve(error.message))
    child.on('close', (code, signal) => resolve(cause ?? `audify crashed with ${signal ?? `code ${code}`}`))
  })
  const samples = child.stdio[SAMPLES_FD] as Readable
  samples.on('data', data).on('error', stop)
  return new Promise<{ devices: HostDevice[]; stop(): void; ended: Promise<string> }>((resolve, reject) => {
    createInterface(child.stdio[MESSAGES_FD] as Readable)
      .on('error', stop)
      .on('line', (line) => {
        if (!line.endsWith('}')) return
        const message: HostMessage = JSON.parse(line)
        if ('failure' in message) cause = message.failure
        else if ('isMissing' in message)
          reject(
            new UserError('The optional package audify is not installed, or did not build. Run "npm install audify".'),
          )
        else resolve({ devices: 'devices' in message ? message.devices : [], stop, ended })
      })
    void ended.then((why) => reject(new UserError(`The sound system could not be opened (${why}).`)))
  }).finally(() => clearTimeout(patience))
}
