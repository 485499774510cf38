import type { Transport } from '../../preload/bridge'

const UNREACHABLE = 'Skybearing no longer answers. Start "skybearing serve" again and open the new address it prints.'

/** Calls the service through `skybearing serve`: one request each, answered by lines of JSON. */
export function httpTransport(): Transport {
  const controllers = new Map<number, AbortController>()
  let listener = (_id: number, _json: string): void => {}
  const fail = (id: number, error: string): void => listener(id, JSON.stringify({ error }))

  async function post(id: number, method: string, params: unknown, signal: AbortSignal): Promise<void> {
    const response = await fetch(`api/${method}`, { method: 'POST', body: JSON.stringify(params), signal })
    if (!response.ok || !response.body) return fail(id, await response.text())
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader()
    let rest = ''
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      const lines = piece.value.split('\n')
      lines[0] = rest + lines[0]
      rest = lines.pop() as string
      for (const line of lines) listener(id, line)
    }
  }

  return {
    onReply(next) {
      listener = next
    },
    send(request) {
      const { id } = request
      if ('cancel' in request) return controllers.get(id)?.abort()
      const controller = new AbortController()
      controllers.set(id, controller)
      post(id, request.method, request.params, controller.signal)
        .catch(() => fail(id, UNREACHABLE))
        .finally(() => controllers.delete(id))
    },
  }
}
