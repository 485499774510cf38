import { parentPort, workerData } from 'node:worker_threads'
import type { Station } from '../../engine/array/station'
import { presetStation } from '../../formats/station/presets'
import type { Request } from '../api/messages'
import { createService } from '../api/service'
import { createPool } from './pool'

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
