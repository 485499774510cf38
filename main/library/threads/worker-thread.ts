import { parentPort } from 'node:worker_threads'
import { toFailure } from './failure'
import { runTask } from './tasks'

parentPort?.on('message', ({ name, input }) => {
  try {
    parentPort?.postMessage({ output: runTask(name, input) })
  } catch (error) {
    parentPort?.postMessage({ failure: toFailure(error) })
  }
})
