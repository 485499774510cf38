// @module-tag slow
import { mkdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { run } from '../support/cli'
import { newFolder, save, saveWav } from '../support/files'
import { fixedTone, render } from '../support/signal'

const [old, fresh] = JSON.parse(readFileSync('tests/fixtures/library-station-v1.json', 'utf8')).calibrations
const env = { ...process.env, SKYBEARING_HOME: newFolder() }
const cli = (args, cwd = newFolder()) => run(args, { env, cwd })
const shown = (name, cwd) => JSON.parse(cli(['station', 'show', name], cwd).stdout)

test('added stations are listed, and found by name and date', () => {
  for (const station of [fresh, old]) expect(cli(['station', 'add', save('a.json', station)]).status).toBe(0)
  expect(cli(['station', 'list']).stdout).toMatch(
    /^Roof +Yours: 3 elements.*\n {2}Roof@2026-12-20.*\n {2}Roof@2026-12-21/m,
  )
  expect([shown('roof'), shown('Roof@2026-12-20')]).toEqual([fresh, old])
  expect(cli(['station', 'show', 'Roof@2020']).stderr).toContain('no calibration of 2020')
  expect(cli(['station', 'show', 'Rof']).stderr).toContain('Your library has Roof')
})

test('a preset or a file of the same name comes first, but not a folder', () => {
  for (const name of ['uma-8', 'mast']) cli(['station', 'add', save('a.json', old), '--name', name])
  expect(shown('uma-8').name).toBe('miniDSP UMA-8')
  const [withFile, withFolder] = [newFolder(), newFolder()]
  save('mast', { ...old, name: 'File' }, withFile)
  mkdirSync(join(withFolder, 'mast'))
  expect([shown('mast', withFile).name, shown('mast', withFolder).name]).toEqual(['File', 'mast'])
})

test('a table keeps the calibration of a named station, or warns', () => {
  cli(['station', 'add', save('a.json', old), '--name', 'Field'])
  const capture = saveWav(render(old, [fixedTone(75, 40)], { seconds: 2, cn0: 60 }))
  const analyze = (northM) =>
    cli(['analyze', capture, '-s', 'field', '--antennas', save('t.csv', `east_m,north_m\n0,0\n0,${northM}\n-10,0`)])
  const [same, moved] = [analyze(-10), analyze(-9)]
  expect(same.stdout).toContain(old.calibration.time)
  expect(same.stderr).not.toContain('calibration is not used')
  expect(moved.stderr).toContain('calibration is not used')
})
