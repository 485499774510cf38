import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, symlinkSync } from 'node:fs'
import { request } from 'node:http'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { afterAll, expect, test } from 'vitest'
import { serve } from '../support/cli'
import { newFolder, saveWav } from '../support/files'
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
