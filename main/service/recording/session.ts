import { join } from 'node:path'
import { Worker } from 'node:worker_threads'
import { UserError } from '../../engine/core/errors'
import { toError } from '../../library/threads/failure'
import type { Pool } from '../../library/threads/pool'
import type { Input } from '../../recording/device'
import type { Slot } from '../../recording/schedule'
import type { RecorderCommands } from '../threads/recorder-thread'

function connect(input: Input, onBusy: (isBusy: boolean) => void) {
  const worker = new Worker(join(__dirname, 'recorder-thread.js'), { workerData: input })
  const waiting = new Map<number, { resolve(answer: never): void; reject(error: Error): void }>()
  let lastId = 0
  let death: Error | undefined
  worker.on('message', (message) => {
    if ('isBusy' in message) return onBusy(message.isBusy)
    if (message.failure) waiting.get(message.id)?.reject(toError(message.failure))
    else waiting.get(message.id)?.resolve(message.answer as never)
    waiting.delete(message.id)
  })
  worker.on('error', (error) => {
    death = error
    onBusy(false)
  })
  worker.on('exit', () => {
    death ??= new UserError('The device was closed.')
    for (const call of waiting.values()) call.reject(death)
  })
  const ask = <Name extends keyof RecorderCommands>(command: Name, argument?: Parameters<RecorderCommands[Name]>[0]) =>
    new Promise<Awaited<ReturnType<RecorderCommands[Name]>>>((resolve, reject) => {
      if (death) return reject(death)
      waiting.set(++lastId, { resolve, reject })
      worker.postMessage({ id: lastId, command, argument })
    })
  return {
    input,
    ask,
    end: () =>
      ask('close')
        .catch(() => {})
        .then(() => worker.terminate()),
  }
}

/** The one open device. It belongs to the service and not to a page, so a closed browser tab stops nothing. */
export function createRecordingSession(pool: Pool, onBusy: (isBusy: boolean) => void) {
  let link: ReturnType<typeof connect> | undefined
  let isBusy = false
  const opened = () => {
    if (link) return link
    throw new UserError('No device is open.')
  }
  const close = async (): Promise<void> => {
    const old = link
    link = undefined
    await old?.end()
  }
  return {
    close,
    async open(input: Input): Promise<void> {
      if (isBusy) throw new UserError('A recording is under way or waiting. Stop it first.')
      await close()
      const next = connect(input, (busy) => {
        isBusy = busy
        onBusy(busy)
      })
      try {
        await next.ask('open')
      } catch (error) {
        await next.end()
        throw error
      }
      link = next
    },
    input: (): Input => opened().input,
    schedule: (slots: Slot[]) => opened().ask('schedule', slots),
    stop: () => opened().ask('stop'),
    async status() {
      if (!link) return undefined
      const { input } = link
      const { latest, ...status } = await link.ask('status')
      return {
        ...status,
        input,
        glance: status.isOpen && !status.isLost ? await pool.run('monitor', { input, bytes: latest }) : undefined,
      }
    },
  }
}

export type RecordingSession = ReturnType<typeof createRecordingSession>
