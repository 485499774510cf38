import { parentPort } from 'node:worker_threads'
import { takeClaim } from './claim'
import { toFailure } from './failure'
import { runTask } from './tasks'

// Replies go in the order of the tasks, even where one waits for its code.
let turn = Promise.resolve()

parentPort?.on('message', ({ name, input, claim }) => {
  turn = turn
    .then(async () => {
      // A task that was withdrawn gets no reply.
      if (!claim || takeClaim(claim)) parentPort?.postMessage({ output: await runTask(name, input) })
    })
    .catch((error) => parentPort?.postMessage({ failure: toFailure(error) }))
})
parentPort?.postMessage('loaded')
