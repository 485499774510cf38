// @module-tag slow
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { csvParse } from 'd3-dsv'
import { expect, test } from 'vitest'
import { run, runCsv } from '../support/cli'
import { newFolder, save, saveWav } from '../support/files'
import { START, TLE } from '../support/orbit'
import { refracted } from '../support/shells'
import { ell, render, stationFile } from '../support/signal'

const station = stationFile(ell(10), { receiver: { localOscillatorHz: 14_098_500 } })
const record = (seconds) => render(station, [refracted(15)], { seconds, rateHz: 2000, cn0: 35 })
const folder = newFolder()
const pass = saveWav(record(400), 'a_20150329_204002Z.wav', folder)
const brief = saveWav(record(60), 'b_20150328_204002Z.wav', folder)
const stationPath = save('station.json', station)
const common = ['--station', stationPath, '--tle', save('zacube.tle', TLE)]
const timed = [...common, '--start-time', START]

test('a pass gives its content as JSON, and its curves as CSV', () => {
  const path = join(newFolder(), 'fit.csv')
  const found = JSON.parse(run(['ionosphere', pass, ...timed, '--json', '-o', path]).stdout)
  expect(found).toMatchObject({ format: 'skybearing-ionosphere', version: 1, flags: [] })
  expect(Math.abs(found.tecu - 15)).toBeLessThan(1.5)
  expect(found.assumptions.join(' ')).toContain('There is no calibration')
  const rows = csvParse(readFileSync(path, 'utf8'))
  expect(rows.length).toBeGreaterThan(380)
  expect(Number(rows[0].fitted_lift_deg)).toBeGreaterThan(8)
})

test('a short pass is refused, with no number', () => {
  const { status, stdout, stderr } = run(['ionosphere', brief, ...timed])
  expect([status, stdout]).toEqual([1, ''])
  expect(stderr).toContain('too short')
})

test('a station is never replaced', () => {
  const other = save('other.json', station)
  expect(run(['ionosphere', pass, ...timed, '-o', other]).stderr).toContain('may not replace it')
  expect(JSON.parse(readFileSync(other, 'utf8'))).toEqual(station)
})

test('the report has the content', () => {
  const path = join(newFolder(), 'report.html')
  run(['analyze', pass, ...timed, '-o', path])
  const [, tecu] = /Electron content<\/th><td>([\d.]+)/.exec(readFileSync(path, 'utf8'))
  expect(Math.abs(tecu - 15)).toBeLessThan(1.5)
})

test('a batch lists content by date, and only when asked', () => {
  expect(runCsv(['batch', folder, ...common]).columns.at(-1)).toBe('message')
  for (const status of ['done', 'unchanged']) {
    const [earlier, later] = runCsv(['batch', folder, ...common, '--ionosphere'])
    expect(earlier).toMatchObject({ status, tecu: '', ionosphere_message: expect.stringContaining('cannot tell') })
    expect(later.pass_utc).toMatch(/^2015-03-29T20:43/)
    expect(Math.abs(later.tecu - 15)).toBeLessThan(1.5)
  }
})
