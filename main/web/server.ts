import { randomBytes, timingSafeEqual } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { UserError } from '../engine/core/errors'
import { pageFile, SECURITY_HEADERS } from '../service/page'
import type { ServiceHost } from '../service/threads/host'

const MOST_BODY_BYTES = 32 * 2 ** 20
// Any port, so that an SSH tunnel may use another. It is the name that a rebinding attack cannot fake.
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/

function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { ...SECURITY_HEADERS, 'Content-Type': 'text/plain; charset=utf-8' }).end(`${reason}\n`)
}

function isSame(a: string, b: string): boolean {
  const [first, second] = [Buffer.from(a), Buffer.from(b)]
  return first.length === second.length && timingSafeEqual(first, second)
}

/** Streams a call's replies, one JSON value a line. Closing the connection cancels it. */
async function answer(service: ServiceHost, method: string, request: IncomingMessage, response: ServerResponse) {
  if (!(Number(request.headers['content-length']) <= MOST_BODY_BYTES)) {
    return refuse(response, 413, 'The request is too large, or does not state its length.')
  }
  const pieces: Buffer[] = []
  for await (const piece of request) pieces.push(piece)
  const params = JSON.parse(Buffer.concat(pieces).toString())
  response.writeHead(200, { ...SECURITY_HEADERS, 'Content-Type': 'application/x-ndjson' })
  const cancel = service.call(method, params, (reply) => {
    response.write(`${reply.json}\n`)
    if (reply.isLast) response.end()
  })
  response.on('close', cancel)
}

/** Serves the interface on loopback, under a random path that is its password. Returns that address. */
export async function serveInterface(service: ServiceHost, port: number): Promise<string> {
  const token = randomBytes(24).toString('base64url')

  async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { host = '', origin } = request.headers
    if (!LOOPBACK_HOST.test(host)) return refuse(response, 403, 'Skybearing answers only as 127.0.0.1 or localhost.')
    if (origin !== undefined && origin !== `http://${host}`)
      return refuse(response, 403, 'Other sites may not call Skybearing.')
    const [, given = '', ...rest] = (request.url ?? '').split('?')[0].split('/')
    if (!isSame(given, token)) return refuse(response, 403, 'Open the whole address that "skybearing serve" printed.')
    if (rest.length === 0) return void response.writeHead(308, { Location: `/${token}/` }).end()
    if (request.method === 'POST' && rest.length === 2 && rest[0] === 'api')
      return answer(service, rest[1], request, response)
    const file = request.method === 'GET' ? await pageFile(rest.join('/')) : undefined
    if (!file) return refuse(response, 404, 'There is no such page.')
    response.writeHead(200, file.headers).end(file.body)
  }

  const server = createServer((request, response) => {
    route(request, response).catch(() => refuse(response, 400, 'The request is not valid JSON.'))
  })
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening')
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code === 'EADDRINUSE' ? 'is in use' : 'cannot be opened'
    throw new UserError(`Port ${port} ${cause}. Choose another with --port, or leave that out to get a free one.`)
  }
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`
}
