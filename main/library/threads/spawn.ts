import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { Worker } from 'node:worker_threads'

/** Below this many samples, the work is done before a thread has started. */
export const SHORT_WORK_SAMPLES = 5e6

export interface Spawned {
  worker: Worker
  /** Settles once it has loaded its code, which is its first message. */
  loaded: Promise<unknown>
}

function spawn(): Spawned {
  // A script's own arguments, such as --input-type, would keep the thread from starting.
  const worker = new Worker(join(__dirname, 'worker-thread.js'), { execArgv: [] })
  const loaded = new Promise((resolve) => worker.once('message', resolve))
  // Only a busy thread keeps the process alive, so a script that abandons a stream still ends.
  worker.unref()
  return { worker, loaded }
}

let spare: Spawned | undefined

/** Starts a thread on another core while this one still loads, for the first pool that wants it. */
export function spawnAhead(): void {
  if (availableParallelism() < 2) return
  spare = spawn()
  // A pool then starts its own, and reports the failure.
  spare.worker.once('error', () => {
    spare = undefined
  })
}

export function takeWorker(): Spawned {
  const taken = spare ?? spawn()
  spare = undefined
  return taken
}
