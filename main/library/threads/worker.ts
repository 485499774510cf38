import { parentPort } from 'node:worker_threads'
import { toFailure } from './failure'
import { runTask } from './tasks'

// Replies go in the order of the tasks, even where one waits for its code.
let turn = Promise.resolve()

parentPort?.on('message', ({ name, input }) => {
  turn = turn
    .then(() => runTask(name, input))
    .then((output) => parentPort?.postMessage({ output }))
    .catch((error) => parentPort?.postMessage({ failure: toFailure(error) }))
})
parentPort?.postMessage('loaded')
