import { availableParallelism } from 'node:os'
import type { Worker } from 'node:worker_threads'
import { type Job, yieldToEvents } from '../job'
import { type Claim, newClaim, takeClaim } from './claim'
import { type Failure, toError } from './failure'
import { SHORT_WORK_SAMPLES, type Spawned, takeWorker } from './spawn'
import { runTask, type TaskInput, type TaskName, type TaskOutput } from './tasks'

export interface Pool {
  size: number
  /** How many tasks one job should have under way to keep every thread busy. */
  reach: number
  /** Settles once the threads that start with the pool have loaded their code. */
  loaded: Promise<unknown>
  run<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>>
  /**
   * Gives the workers tasks that may soon be asked for, while the caller is busy. `run` takes over one that has begun,
   * and the rest are withdrawn when it, or this, is next called.
   */
  runAhead?<Name extends TaskName>(name: Name, inputs: TaskInput<Name>[]): void
  close(): Promise<void>
}

interface Pending {
  name: TaskName
  input: unknown
  resolve(output: never): void
  reject(error: Error): void
  /** Of a task that runs ahead, with its key among those. */
  claim?: Claim
  key?: string
}

/** Runs tasks on the calling thread, for work too short to repay starting another. */
export const inlinePool: Pool = {
  size: 1,
  reach: 2,
  loaded: Promise.resolve(),
  async run(name, input) {
    await yieldToEvents({})
    return runTask(name, input)
  },
  async close() {},
}

/** A capture that is just long enough for threads keeps about this many busy. */
const EARLY_WORKERS = 3

/**
 * Worker threads, started as work arrives. With `callerHelps` the calling thread counts as one of them, which saves
 * starting another and compiling the engine in it, but leaves the caller slow to answer anything else.
 */
export function createPool(size = availableParallelism(), callerHelps = false): Pool {
  const queue: Pending[] = []
  // Each worker holds its next task too, so that it never waits for a busy caller to hand one over.
  const workers = new Map<Worker, Pending[]>()

  const start = (): Spawned => {
    const spawned = takeWorker()
    const { worker } = spawned
    const held: Pending[] = []
    workers.set(worker, held)
    worker.on('message', (reply: 'loaded' | { output: never; failure?: Failure }) => {
      if (reply === 'loaded') return
      const { output, failure } = reply
      const task = held.shift()
      if (held.length === 0) worker.unref()
      if (failure) task?.reject(toError(failure))
      else task?.resolve(output)
      dispatch()
    })
    worker.on('error', (error) => {
      workers.delete(worker)
      for (const task of held) task.reject(error)
      dispatch()
    })
    // Listening has made it hold the process again.
    worker.unref()
    return spawned
  }

  // The caller has a capture to scout first, and the workers load the engine meanwhile.
  const early = callerHelps ? Math.min(size - 1, EARLY_WORKERS) : 0
  const loaded = Promise.all(Array.from({ length: early }, () => start().loaded))

  let isHelping = false
  const help = (): void => {
    if (isHelping) return
    isHelping = true
    // Replies are read first, so that the workers have their next tasks before this thread is busy.
    setImmediate(async () => {
      const task = queue.shift()
      if (task)
        await runTask(task.name, task.input as never).then((output) => task.resolve(output as never), task.reject)
      isHelping = false
      dispatch()
    })
  }

  const post = (worker: Worker, task: Pending): void => {
    workers.get(worker)?.push(task)
    worker.ref()
    worker.postMessage({ name: task.name, input: task.input, claim: task.claim })
  }

  const dispatch = (): void => {
    while (queue.length > 0) {
      const [idlest] = [...workers].sort((a, b) => a[1].length - b[1].length)
      const load = idlest?.[1].length ?? Number.POSITIVE_INFINITY
      const mayStart = load > 0 && workers.size < size - Number(callerHelps)
      // Near the end a worker holds fewer, or the caller would sit idle while it finished them.
      const room = callerHelps ? Math.min(3, queue.length) : 2
      const worker = mayStart ? start().worker : load < room ? idlest[0] : undefined
      if (!worker && callerHelps) help()
      if (!worker) return
      post(worker, queue.shift() as Pending)
    }
  }

  /** The outputs of the tasks that were run ahead, by what they were given. */
  const ahead = new Map<string, Promise<never>>()

  const withdraw = (): void => {
    for (const [worker, held] of workers) {
      for (const task of held.filter(({ claim }) => claim && takeClaim(claim))) {
        held.splice(held.indexOf(task), 1)
        ahead.delete(task.key as string)
      }
      if (held.length === 0) worker.unref()
    }
  }

  return {
    size,
    loaded,
    reach: (callerHelps ? 6 : 2) * size,
    run(name, input) {
      if (ahead.size > 0) withdraw()
      const key = ahead.size > 0 ? JSON.stringify([name, input]) : ''
      const begun = ahead.get(key)
      ahead.delete(key)
      return (
        begun ??
        new Promise((resolve, reject) => {
          queue.push({ name, input, resolve, reject })
          dispatch()
        })
      )
    },
    runAhead(name, inputs) {
      withdraw()
      const started = [...workers]
      for (const [index, input] of started.length > 0 ? inputs.entries() : []) {
        const key = JSON.stringify([name, input])
        if (ahead.has(key)) continue
        const [worker] = started[index % started.length]
        const output = new Promise<never>((resolve, reject) =>
          post(worker, { name, input, resolve, reject, claim: newClaim(), key }),
        )
        // Its failure matters only if it is asked for.
        output.catch(() => {})
        ahead.set(key, output)
      }
    },
    async close() {
      queue.length = 0
      await Promise.all([...workers.keys()].map((worker) => worker.terminate()))
    },
  }
}

/**
 * Runs a task on each input and yields the outputs in order. Only a few are under way at once, so memory stays flat
 * and other jobs get their turn. However it ends, none is still running afterwards.
 */
export async function* mapInOrder<Name extends TaskName>(
  pool: Pool,
  name: Name,
  inputs: TaskInput<Name>[],
  job: Job,
  stage: string,
): AsyncGenerator<TaskOutput<Name>> {
  const running: Promise<TaskOutput<Name>>[] = []
  let started = 0
  try {
    for (let done = 0; done < inputs.length; done++) {
      job.signal?.throwIfAborted()
      while (started < inputs.length && running.length < pool.reach) {
        const output = pool.run(name, inputs[started++])
        // Its failure surfaces when its turn comes.
        output.catch(() => {})
        running.push(output)
      }
      const output = await (running.shift() as Promise<TaskOutput<Name>>)
      job.progress?.(stage, (done + 1) / inputs.length)
      yield output
    }
  } finally {
    await Promise.allSettled(running)
  }
}

/** For a command, whose own thread has nothing else to do. */
export const poolFor = (samples: number): Pool =>
  samples < SHORT_WORK_SAMPLES ? inlinePool : createPool(undefined, true)
