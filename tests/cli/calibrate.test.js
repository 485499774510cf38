import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { run } from '../support/cli'
import { newFolder, save, saveWav } from '../support/files'
import { ell, fixedTone, render, stationFile } from '../support/signal'

const capture = saveWav(render(stationFile(ell(10)), [fixedTone(70, 40, 20)], { seconds: 8, cn0: 60 }))
const calibrate = (...flags) =>
  run(['calibrate', capture, '-s', 'hermanus', '--azimuth', 70, '--elevation', 40, ...flags])

test('a station that is replaced is kept beside the new one, unless the solution is the same', { tags: 'slow' }, () => {
  const folder = newFolder()
  const output = save('roof.json', '{"name": "surveyed"}', folder)
  save('roof.backup.json', 'older', folder)
  expect(calibrate('-o', output).stderr).toContain('roof.backup-2.json')
  expect(readFileSync(join(folder, 'roof.backup-2.json'), 'utf8')).toBe('{"name": "surveyed"}')
  save('roof.json', readFileSync(output, 'utf8').replace(/"time": "\d{4}/, '"time": "2001'), folder)
  expect(calibrate('-o', output).status).toBe(0)
  expect(readdirSync(folder)).toHaveLength(3)
})

test('--exclude leaves windows out, and --band narrows the search', () => {
  const { stdout } = calibrate('--exclude', '0:2', '--exclude', '7:8', '--band', '950:1100')
  expect(JSON.parse(stdout).calibration.windows).toBe(5)
  expect(calibrate('--band', '1200:1350').stderr).toContain('no signal stands above the noise')
})

test('--tuned says where each capture was recorded', { tags: 'slow' }, () => {
  expect(JSON.parse(calibrate('--tuned', '10MHz').stdout).calibration.frequencyHz).toBeCloseTo(10_001_020, -1)
  expect(calibrate('--tuned', '10MHz', '--tuned', '12MHz').stderr).toContain('--tuned once for each')
})
