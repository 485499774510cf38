import { join } from 'node:path'
import { Worker } from 'node:worker_threads'
import { messageOf } from '../../library/files/explain'
import { excessOf, MOST_CALLS, REFUSALS } from '../api/limits'
import { type Envelope, type ServiceOptions, seal } from '../api/messages'

/** The service, on a thread of its own so that no door ever waits for it. */
export interface ServiceHost {
  /** Returns a function that cancels the call. */
  call(method: string, params: unknown, onReply: (reply: Envelope) => void): () => void
  /** Lets the interface use a file or folder that the user picked. */
  grant(path: string): void
  /** Tells when a recording starts or stops running or waiting. */
  onRecording(listener: (isBusy: boolean) => void): void
}

export function hostService(options: ServiceOptions): ServiceHost {
  const listeners = new Map<number, (reply: Envelope) => void>()
  const granted = new Set<string>()
  let worker: Worker | undefined
  let lastId = 0
  let tellRecording = (_: boolean): void => {}

  // Started again on the next call if it ever dies.
  const thread = (): Worker => {
    if (worker) return worker
    worker = new Worker(join(__dirname, 'service-thread.js'), { workerData: options })
    for (const grant of granted) worker.postMessage({ grant })
    worker.on('message', (reply: Envelope | { isRecording: boolean }) => {
      if ('isRecording' in reply) return tellRecording(reply.isRecording)
      listeners.get(reply.id)?.(reply)
      if (reply.isLast) listeners.delete(reply.id)
    })
    worker.on('error', (error) => {
      worker = undefined
      tellRecording(false)
      for (const [id, listener] of listeners) listener(seal(id, { error: messageOf(error, 'app') }))
      listeners.clear()
    })
    return worker
  }
  thread()

  return {
    call(method, params, onReply) {
      const id = ++lastId
      const refuse = (error: string) => {
        // Later, as any reply is, so that the caller has its canceller first.
        queueMicrotask(() => onReply(seal(id, { error })))
        return () => {}
      }
      // However busy the service is, a recording can be stopped.
      const room = ['stopRecording', 'closeDevice'].includes(method) ? 2 * MOST_CALLS : MOST_CALLS
      const excess = listeners.size >= room ? REFUSALS.calls : excessOf(params)
      if (excess) return refuse(excess)
      try {
        thread().postMessage({ id, method, params })
      } catch (error) {
        return refuse(messageOf(error, 'app'))
      }
      listeners.set(id, onReply)
      return () => worker?.postMessage({ id, cancel: true })
    },
    grant(path) {
      granted.add(path)
      worker?.postMessage({ grant: path })
    },
    onRecording(listener) {
      tellRecording = listener
    },
  }
}
