// @module-tag slow
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { run } from '../support/cli'
import { newFolder, save, saveWav } from '../support/files'
import { carrier, radio, record } from '../support/waves'

const station = radio()
const folder = newFolder()
const capture = saveWav(record(station, [[carrier(8, 523), 180, 30]], { cn0: 50 }), 'beacon.wav', folder)
const stationPath = save('ring.json', JSON.stringify(station))
const MEAN = /azimuth (179|180)\.\d+°/

test('analyze notes the mean only on request, and prints the same rows', () => {
  const plain = run(['analyze', capture, '--station', stationPath])
  const averaged = run(['analyze', capture, '--station', stationPath, '--mean'])
  expect(plain.stderr).not.toMatch(MEAN)
  expect(averaged.stderr).toMatch(MEAN)
  expect(averaged.stdout).toBe(plain.stdout)
})

test('a batch writes its reports again when the signals and the mean are asked for', () => {
  const batch = (...flags) => run(['batch', folder, '--station', stationPath, '--format', 'html', ...flags])
  const report = () => readFileSync(join(folder, 'tracks', 'beacon.html'), 'utf8')
  batch()
  expect(report()).not.toContain('<h2>Signals')
  expect(batch('--spectrogram', '--mean').stderr).toMatch(MEAN)
  expect(report()).toContain('data-signal="1"')
  expect(report()).toMatch(/<h2>Signals<.*?<td>(179|180)\.\d+°/)
})
