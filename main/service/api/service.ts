import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { UserError } from '../../engine/core/errors'
import { validate } from '../../formats/validate'
import { createCache } from '../../library/analysis/cache'
import { messageOf } from '../../library/files/explain'
import type { Pool } from '../../library/threads/pool'
import { createAccess } from '../files/access'
import { createMemory } from '../memory'
import { createRecordingSession } from '../recording/session'
import { API, type MethodName } from '.'
import { type Envelope, type Request, type ServiceOptions, seal } from './messages'
import type { Method, Update } from './method'

/** Answers requests, several at a time. */
export function createService(
  { root, dataFolder }: ServiceOptions,
  pool: Pool,
  send: (envelope: Envelope) => void,
  onRecording: (isBusy: boolean) => void,
) {
  const simulationsFolder = join(dataFolder, 'simulations')
  mkdirSync(simulationsFolder, { recursive: true, mode: 0o700 })
  const access = createAccess(root)
  access.grant(simulationsFolder)
  const memory = createMemory(dataFolder)
  const recording = createRecordingSession(pool, onRecording)
  const context = { pool, cache: createCache(), door: 'app' } as const
  const running = new Map<number, AbortController>()

  async function handle(request: Request): Promise<void> {
    const { id } = request
    if ('cancel' in request) return running.get(id)?.abort()
    const controller = new AbortController()
    running.set(id, controller)
    const update = (news: Update): void => send(seal(id, { update: news }))
    try {
      if (!Object.hasOwn(API, request.method)) throw new UserError(`There is no method "${request.method}".`)
      const { params, run }: Method = API[request.method as MethodName]
      const progress = (stage: string, fraction: number): void => update({ stage, fraction })
      const call = {
        context,
        access,
        memory,
        recording,
        simulationsFolder,
        update,
        progress,
        signal: controller.signal,
      }
      send(seal(id, { result: await run(validate(params, request.params), call) }))
    } catch (error) {
      send(seal(id, { error: controller.signal.aborted ? 'Cancelled.' : messageOf(error, context.door) }))
    } finally {
      running.delete(id)
    }
  }

  return { handle, grant: access.grant }
}
