import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { request } from 'node:http'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { afterAll, expect, test } from 'vitest'
import { serve } from '../support/cli'
import { newFolder, save, saveWav } from '../support/files'
import { ell, render, stationFile } from '../support/signal'

const station = stationFile(ell(10))
const [folder, elsewhere] = [newFolder(), newFolder()]
saveWav(render(station, [], { seconds: 1 }), 'inside.wav', folder)
const outside = saveWav(render(station, [], { seconds: 1 }), 'outside.wav', elsewhere)
symlinkSync(elsewhere, join(folder, 'link'))
const { url, stop } = await serve(folder)
afterAll(stop)

async function statusOf(path, headers = {}) {
  const [response] = await once(request(url, { path, headers }).end(), 'response')
  response.resume()
  return response.statusCode
}

async function call(method, params) {
  const response = await fetch(`${url}api/${method}`, { method: 'POST', body: JSON.stringify(params) })
  return JSON.parse((await response.text()).trim().split('\n').at(-1))
}

test('answers only on loopback, with its token, to its own page', async () => {
  const { hostname, pathname } = new URL(url)
  expect(hostname).toBe('127.0.0.1')
  expect(await statusOf(pathname)).toBe(200)
  expect(await statusOf('/')).toBe(403)
  expect(await statusOf(`/${'x'.repeat(32)}/`)).toBe(403)
  expect(await statusOf(pathname, { Host: 'example.org' })).toBe(403)
  expect(await statusOf(pathname, { Origin: 'http://example.org' })).toBe(403)
  expect(await statusOf(`${pathname}../main/cli.js`)).toBe(404)
  expect((await fetch(url)).headers.get('content-security-policy')).toContain("default-src 'none'")
})

test('reads and writes only inside the served folder', async () => {
  expect((await call('openCapture', { paths: ['inside.wav'] })).result.channels).toBe(3)
  for (const path of [outside, 'link/outside.wav', '../outside.wav']) {
    expect((await call('openCapture', { paths: [path] })).error).toContain('outside the served folder')
  }
  expect((await call('saveStation', { path: 'link/s.json', station })).error).toContain('outside the served folder')
  expect(existsSync(join(elsewhere, 's.json'))).toBe(false)
  expect((await call('listFolder', { path: '.' })).result.entries.map((entry) => entry.name)).toEqual(['inside.wav'])
})

test('refuses unknown methods and malformed parameters', async () => {
  expect((await call('constructor', {})).error).toContain('no method')
  expect((await call('openCapture', { paths: 'inside.wav' })).error).toContain('paths must be a list')
})

test('a batch neither reads nor writes through a link that leads outside', async () => {
  const batchOf = (name, link, target) => {
    mkdirSync(join(folder, name, 'tracks'), { recursive: true })
    saveWav(render(station, [], { seconds: 1 }), 'pass.wav', join(folder, name))
    symlinkSync(target, join(folder, name, link))
    return call('runBatch', { folder: name, format: 'csv', station, settings: {} })
  }
  const text = '{"version":1,"tracks":[]}'
  const target = save('record.json', text, elsewhere)
  const record = 'tracks/.skybearing-batch.json'
  expect((await batchOf('a', record, target)).error).toContain('outside the served folder')
  expect((await batchOf('b', record, join(elsewhere, 'new.json'))).error).toContain('outside the served folder')
  expect((await batchOf('c', 'tracks/pass.csv', target)).result.outcomes[0].track).toBe('pass-2.csv')
  expect((await batchOf('d', 'tracks/summary.csv', target)).result.warnings[0]).toContain('summary-2.csv')
  expect((await batchOf('e', 'far.wav', outside)).result.outcomes[0].message).toContain('outside the served folder')
  expect(readFileSync(target, 'utf8')).toBe(text)
})

test('a workspace does not give away the size of a file outside', async () => {
  const { automatic: settings } = (await call('describe', {})).result
  const workspace = { paths: ['inside.wav', outside], station, settings, overlays: [], notes: [] }
  expect(await call('saveWorkspace', { path: 'w.skybearing', workspace })).toEqual({})
  const { bytes, missing } = (await call('openWorkspace', { path: 'w.skybearing' })).result
  expect([bytes, missing]).toEqual([[expect.any(Number), null], [outside]])
})

test.each([
  ['nested more than 32', '['.repeat(5000) + ']'.repeat(5000)],
  ['more than 250000 values', `[${'0,'.repeat(250_000)}0]`],
])('refuses a request with "%s", and goes on', async (reason, body) => {
  const response = await fetch(`${url}api/describe`, { method: 'POST', body })
  expect([response.status, await response.text()]).toEqual([413, expect.stringContaining(reason)])
  expect((await call('parseTime', { text: `"${'['.repeat(50)}` })).error).not.toContain('nested')
  expect((await call('describe', {})).result.presets).not.toHaveLength(0)
})

test.runIf(process.platform === 'linux').each([
  [{ DISPLAY: '', WAYLAND_DISPLAY: '' }, 'no display'],
  [{ DISPLAY: ':99', ELECTRON_OVERRIDE_DIST_PATH: elsewhere }, 'could not be downloaded'],
])('npm start says why it serves the interface instead', async (env, reason) => {
  const child = spawn(process.execPath, ['scripts/start.mjs', folder], {
    env: { ...process.env, SKYBEARING_HOME: newFolder(), ...env },
  })
  let said = ''
  child.stderr.on('data', (text) => (said += text))
  const [address] = await once(createInterface(child.stdout), 'line')
  const page = await (await fetch(address)).text()
  child.kill()
  expect(page).toContain('<title>Skybearing')
  expect(said).toContain(reason)
})
