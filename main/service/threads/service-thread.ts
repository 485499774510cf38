import { parentPort, workerData } from 'node:worker_threads'
import type { Request } from '../api/messages'
import { createService } from '../api/service'
import { createPool } from './pool'

const service = createService(workerData, createPool(), (reply) => parentPort?.postMessage(reply))

parentPort?.on('message', (message: Request | { grant: string }) => {
  if ('grant' in message) service.grant(message.grant)
  else void service.handle(message)
})
