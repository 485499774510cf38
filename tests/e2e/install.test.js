import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { csvParse } from 'd3-dsv'
import { beforeAll, expect, onTestFinished, test } from 'vitest'
import { newFolder, save, saveWav } from '../support/files'
import { ell, fixedTone, render, stationFile } from '../support/signal'

const project = newFolder()
const command = join(project, 'node_modules/.bin/skybearing')
const options = { cwd: project, encoding: 'utf8', stdio: 'pipe', env: { ...process.env, SKYBEARING_HOME: newFolder() } }

beforeAll(() => {
  const packed = newFolder()
  execFileSync('npm', ['pack', '--pack-destination', packed], { stdio: 'pipe' })
  save('package.json', { private: true }, project)
  // Compiling audify would take most of the time, and the command must work without it.
  const flags = ['--omit=optional', '--prefer-offline', '--no-audit', '--no-fund']
  execFileSync('npm', ['install', ...flags, join(packed, readdirSync(packed)[0])], options)
}, 600_000)

test('installed from its tarball, the command finds a direction', () => {
  const station = stationFile(ell(10))
  const capture = saveWav(render(station, [fixedTone(235, 52, 40)], { seconds: 5, cn0: 55 }))
  const rows = csvParse(execFileSync(command, ['analyze', capture, '--station', save('roof.json', station)], options))
  expect(rows).toHaveLength(5)
  for (const row of rows) {
    expect(Number(row.azimuth_deg)).toBeCloseTo(235, 0)
    expect(Number(row.elevation_deg)).toBeCloseTo(52, 0)
  }
})

test('installed from its tarball, the command serves the page and its script', async () => {
  const server = spawn(command, ['serve'], options)
  onTestFinished(() => server.kill())
  const [url] = await once(createInterface(server.stdout), 'line')
  const html = await (await fetch(url)).text()
  expect(html).toContain('<title>Skybearing</title>')

  const script = await fetch(new URL(html.match(/<script[^>]* src="([^"]+)"/)[1], url))
  expect(script.headers.get('content-type')).toContain('javascript')
  expect(await script.text()).toContain('Try a simulated pass')
})
