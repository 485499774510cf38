import { parentPort, workerData } from 'node:worker_threads'
import type { Station } from '../../engine/array/station'
import { presetStation } from '../../formats/station/presets'
import { messageOf } from '../../library/files/explain'
import { createPool } from '../../library/threads/pool'
import { warmUpPlanning } from '../../library/threads/warm-up'
import type { Request } from '../api/messages'
import { createService } from '../api/service'
import { withTrackFirst } from './track-first'

// A recording lives inside this thread, so a fault that escapes its job must not end it.
process.on('uncaughtException', (error) => console.error(messageOf(error, 'app')))

const pool = withTrackFirst(createPool())
const usual = presetStation('hermanus') as Station
// One after the other, so that the page has the processor for its own start. A capture that is opened comes first.
let hasCapture = false
void Promise.all(Array.from({ length: Math.min(4, pool.size) }, () => pool.run('warmUp', usual))).then(() =>
  warmUpPlanning(usual, () => hasCapture),
)
const service = createService(
  workerData,
  pool,
  (reply) => parentPort?.postMessage(reply),
  (isRecording) => parentPort?.postMessage({ isRecording }),
)

parentPort?.on('message', (message: Request | { grant: string }) => {
  hasCapture ||= 'method' in message && ['openCapture', 'describeCapture'].includes(message.method)
  if ('grant' in message) service.grant(message.grant)
  else void service.handle(message)
})
