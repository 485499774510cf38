import { join } from 'node:path'
import { expect, test } from 'vitest'
import { run, runCsv } from '../support/cli'
import { newFolder, saveWav } from '../support/files'
import { circle } from '../support/signal'
import { hiss, microphones, radio, record, VHF_HZ } from '../support/waves'

const talk = saveWav(record(microphones(circle(6, 0.05)), [[hiss(2, 300, 3400), 70, 20]], { cn0: 55 }))

function azimuthWith(capture, options) {
  const path = join(newFolder(), 'station.json')
  expect(run(['station', 'new', ...options.split(' '), '--capture', capture, '-o', path]).stderr).toBe('')
  return Number(runCsv(['analyze', capture, '--station', path])[0].azimuth_deg)
}

test('a new ring finds a sound, and turns with its heading', { tags: 'slow' }, () => {
  expect(azimuthWith(talk, '--medium air --ring --diameter 0.1')).toBeCloseTo(70, -0.3)
  expect(azimuthWith(talk, '--medium air --ring 6 --diameter 0.1 --heading 100')).toBeCloseTo(170, -0.3)
})

test('a KrakenSDR ring finds a transmitter', { tags: 'slow' }, () => {
  const capture = saveWav(record(radio(), [[hiss(2, 500, 1500), 250, 10]], { cn0: 60 }))
  expect(azimuthWith(capture, `--krakensdr --diameter 1.4 --tuned ${VHF_HZ - 1000}`)).toBeCloseTo(250, -0.3)
})

test('presets are listed, and shown by name', () => {
  expect(run(['station', 'list']).stdout).toMatch(/^uma-8 +miniDSP UMA-8$/m)
  const { elements } = JSON.parse(run(['station', 'show', 'respeaker-usb-4']).stdout)
  expect(elements.map(({ channel }) => channel)).toEqual([2, 3, 4, 5])
})

test.each([
  ['--medium air --ring 8 --diameter 0.1', 'needs 8 channels, and the capture has 6'],
  ['--medium air --ring --spacing 0.1', '--diameter'],
  ['--medium air --ring --line --diameter 0.1', 'Give one of'],
  ['--medium radio --ring --diameter 1', '--tuned'],
])('%s is refused', { tags: 'slow' }, (options, message) => {
  const { status, stderr } = run(['station', 'new', ...options.split(' '), '--capture', talk])
  expect([status, stderr]).toEqual([1, expect.stringContaining(message)])
})
