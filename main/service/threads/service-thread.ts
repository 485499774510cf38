import { parentPort, workerData } from 'node:worker_threads'
import type { Station } from '../../engine/array/station'
import { presetStation } from '../../formats/station/presets'
import { messageOf } from '../../library/files/explain'
import { createPool } from '../../library/threads/pool'
import type { Request } from '../api/messages'
import { createService } from '../api/service'

// A recording lives inside this thread, so a fault that escapes its job must not end it.
process.on('uncaughtException', (error) => console.error(messageOf(error, 'app')))

const pool = createPool()
for (let i = 0; i < Math.min(4, pool.size); i++) void pool.run('warmUp', presetStation('hermanus') as Station)
const service = createService(
  workerData,
  pool,
  (reply) => parentPort?.postMessage(reply),
  (isRecording) => parentPort?.postMessage({ isRecording }),
)

parentPort?.on('message', (message: Request | { grant: string }) => {
  if ('grant' in message) service.grant(message.grant)
  else void service.handle(message)
})
