import { spawn, spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses'
import { csvParse } from 'd3-dsv'
import { beforeAll, expect, onTestFinished, test } from 'vitest'
import { newFolder, save, saveWav } from '../support/files'
import { ell, fixedTone, render, stationFile } from '../support/signal'
import { packaged, press } from './support/doors'
import { plottedMean, plottedValues } from './support/plots'

const output = newFolder()
const executable = join(
  output,
  process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`,
  'skybearing',
)

beforeAll(() => {
  const args = ['electron-builder', '--linux', 'dir', `-c.directories.output=${output}`]
  const runtime = process.env.ELECTRON_OVERRIDE_DIST_PATH
  if (runtime) {
    const version = readFileSync(join(runtime, 'version'), 'utf8').trim()
    args.push(`-c.electronDist=${runtime}`, `-c.electronVersion=${version}`)
  }
  const { status, stdout, stderr } = spawnSync('npx', args, { encoding: 'utf8' })
  if (status !== 0) throw new Error(stdout + stderr)
}, 600_000)

test('the packaged app opens a capture, plots its direction and exports it', async () => {
  const station = stationFile(ell(10))
  const signal = render(station, [fixedTone(235, 52, 40)], { seconds: 20, cn0: 55 })
  const { page, saveAs } = await packaged(executable, { args: [saveWav(signal), save('roof.json', station)] })
  await expect.poll(() => plottedValues(page, 'Azimuth (°)')).toHaveLength(20)
  await expect.poll(() => plottedMean(page, 'Azimuth (°)')).toBeCloseTo(235, 0.7)
  expect(await plottedMean(page, 'Elevation (°)')).toBeCloseTo(52, 0.7)

  const track = join(newFolder(), 'track.csv')
  await press(page, 'Export…')
  await press(page, 'Choose a file…')
  await saveAs('Export the track', track)
  await expect.poll(() => existsSync(track)).toBe(true)
  const rows = csvParse(readFileSync(track, 'utf8'))
  expect(rows).toHaveLength(20)
  for (const row of rows) {
    expect(Number(row.azimuth_deg)).toBeCloseTo(235, 0)
    expect(Number(row.elevation_deg)).toBeCloseTo(52, 0)
  }
})

test('it carries audify, and lists a device through it', async () => {
  const home = newFolder()
  const socket = join(home, 'socket')
  const env = { HOME: home, XDG_RUNTIME_DIR: home, PULSE_SERVER: `unix:${socket}` }
  const modules = [
    `module-native-protocol-unix auth-anonymous=1 socket=${socket}`,
    'module-null-sink channels=4 sink_properties=device.description=four',
  ]
  const daemon = spawn('pulseaudio', ['-n', '--exit-idle-time=-1', ...modules.flatMap((line) => ['-L', line])], {
    env: { ...process.env, ...env },
    stdio: 'ignore',
  })
  onTestFinished(() => daemon.kill())
  await expect.poll(() => existsSync(socket)).toBe(true)

  const { page } = await packaged(executable, { env })
  await page.getByRole('tab', { name: 'Record' }).click()
  const devices = () =>
    page.getByLabel('Input device').evaluate(({ options }) => [...options].map(({ value }) => value))
  await expect.poll(devices).toContain('audify:PulseAudio/Monitor of four')
})

test('its fuses are set', async () => {
  const expected = {
    RunAsNode: '0',
    EnableNodeOptionsEnvironmentVariable: '0',
    EnableNodeCliInspectArguments: '0',
    OnlyLoadAppFromAsar: '1',
    EnableEmbeddedAsarIntegrityValidation: '1',
    EnableCookieEncryption: '1',
  }
  const wire = await getCurrentFuseWire(executable)
  const actual = Object.keys(expected).map((name) => [name, String.fromCharCode(wire[FuseV1Options[name]])])
  expect(Object.fromEntries(actual)).toEqual(expected)
})
