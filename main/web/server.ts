import { randomBytes, timingSafeEqual } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { UserError } from '../engine/core/errors'
import { excessOfJson, MOST_REQUEST_BYTES, REFUSALS } from '../service/api/limits'
import { pageFile, SECURITY_HEADERS } from '../service/page'
import type { ServiceHost } from '../service/threads/host'

/** Of all the requests that are still arriving. */
const MOST_ARRIVING_BYTES = 4 * MOST_REQUEST_BYTES
/** Replies that a caller has not read would otherwise fill the memory. */
const MOST_UNREAD_BYTES = 256 * 2 ** 20
const MOST_CONNECTIONS = 512
// Any port, so that an SSH tunnel may use another. It is the name that a rebinding attack cannot fake.
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/

function refuse(response: ServerResponse, status: number, reason: string): void {
  if (response.headersSent) return void response.destroy()
  response.writeHead(status, { ...SECURITY_HEADERS, 'Content-Type': 'text/plain; charset=utf-8' }).end(`${reason}\n`)
}

function isSame(a: string, b: string): boolean {
  const [first, second] = [Buffer.from(a), Buffer.from(b)]
  return first.length === second.length && timingSafeEqual(first, second)
}

/** Streams a call's replies, one JSON value a line. Closing the connection cancels it. */
function answer(service: ServiceHost, method: string, body: string, response: ServerResponse): void {
  const excess = excessOfJson(body)
  if (excess) return void refuse(response, 413, excess)
  const params = JSON.parse(body)
  response.writeHead(200, { ...SECURITY_HEADERS, 'Content-Type': 'application/x-ndjson' })
  const cancel = service.call(method, params, (reply) => {
    if (response.writableLength > MOST_UNREAD_BYTES) return void response.destroy()
    response.write(`${reply.json}\n`)
    if (reply.isLast) response.end()
  })
  response.on('close', cancel)
}

/** Serves the interface on loopback, under a random path that is its password. Returns that address. */
export async function serveInterface(service: ServiceHost, port: number): Promise<string> {
  const token = randomBytes(24).toString('base64url')
  let arrivingBytes = 0

  async function receive(method: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const bytes = Number(request.headers['content-length'])
    if (!(bytes <= MOST_REQUEST_BYTES)) return refuse(response, 413, REFUSALS.size)
    if (arrivingBytes + bytes > MOST_ARRIVING_BYTES)
      return refuse(response, 503, 'Skybearing is busy receiving other requests. Try again.')
    arrivingBytes += bytes
    try {
      const pieces: Buffer[] = []
      for await (const piece of request) pieces.push(piece)
      answer(service, method, Buffer.concat(pieces).toString(), response)
    } finally {
      arrivingBytes -= bytes
    }
  }

  async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { host = '', origin } = request.headers
    if (!LOOPBACK_HOST.test(host)) return refuse(response, 403, 'Skybearing answers only as 127.0.0.1 or localhost.')
    if (origin !== undefined && origin !== `http://${host}`)
      return refuse(response, 403, 'Other sites may not call Skybearing.')
    const [, given = '', ...rest] = (request.url ?? '').split('?')[0].split('/')
    if (!isSame(given, token)) return refuse(response, 403, 'Open the whole address that "skybearing serve" printed.')
    if (rest.length === 0) return void response.writeHead(308, { Location: `/${token}/` }).end()
    if (request.method === 'POST' && rest.length === 2 && rest[0] === 'api') return receive(rest[1], request, response)
    const file = request.method === 'GET' ? await pageFile(rest.join('/')) : undefined
    if (!file) return refuse(response, 404, 'There is no such page.')
    response.writeHead(200, file.headers).end(file.body)
  }

  const server = createServer((request, response) => {
    route(request, response).catch(() => refuse(response, 400, 'The request is not valid JSON.'))
  })
  server.maxConnections = MOST_CONNECTIONS
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening')
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code === 'EADDRINUSE' ? 'is in use' : 'cannot be opened'
    throw new UserError(`Port ${port} ${cause}. Choose another with --port, or leave that out to get a free one.`)
  }
  // Failing to accept one connection, as when descriptors run out, must not end the process.
  server.on('error', (error) => console.error(error.message))
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`
}
