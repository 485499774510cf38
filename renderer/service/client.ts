import type { MethodName, Params, Result } from '../../main/service/api'
import type { Reply } from '../../main/service/api/messages'
import type { Update } from '../../main/service/api/method'
import type { DesktopBridge } from '../../preload/bridge'
import { httpTransport } from './http'
import { withRaw } from './raw'

/** Absent in a browser. */
export const desktop = (window as { skybearing?: DesktopBridge }).skybearing

const transport = desktop ?? httpTransport()
const listeners = new Map<number, (reply: Reply) => void>()
let lastId = 0

transport.onReply((id, json) => listeners.get(id)?.(JSON.parse(json)))

export interface CallOptions {
  signal?: AbortSignal
  onUpdate?(update: Update): void
}

export const isCancellation = (error: unknown): boolean => (error as Error)?.name === 'AbortError'

export function call<Name extends MethodName>(
  method: Name,
  params: Params<Name>,
  { signal, onUpdate }: CallOptions = {},
): Promise<Result<Name>> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted()
    const id = ++lastId
    listeners.set(id, (reply) => {
      if ('update' in reply) return onUpdate?.(reply.update)
      listeners.delete(id)
      if ('error' in reply) reject(new Error(reply.error))
      else resolve(reply.result as Result<Name>)
    })
    signal?.addEventListener('abort', () => {
      if (listeners.delete(id)) transport.send({ id, cancel: true })
      reject(signal.reason)
    })
    transport.send({ id, method, params: withRaw(params) })
  })
}
