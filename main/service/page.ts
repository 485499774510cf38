import { readFile } from 'node:fs/promises'
import { extname, join } from 'node:path'

const TYPES: Record<string, string | undefined> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
}

export const SECURITY_HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; img-src 'self' blob:; " +
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
  'Cache-Control': 'no-store',
}

/** A file of the built interface, as both doors serve it. Nothing else can be named. */
export async function pageFile(
  route: string,
): Promise<{ body: Uint8Array<ArrayBuffer>; headers: Record<string, string> } | undefined> {
  const name = route || 'index.html'
  const type = TYPES[extname(name)]
  if (!type || !/^(assets\/)?\w[\w.-]*$/.test(name)) return undefined
  const body = await readFile(join(__dirname, '../renderer', name)).catch(() => undefined)
  return body && { body: new Uint8Array(body), headers: { ...SECURITY_HEADERS, 'Content-Type': type } }
}
