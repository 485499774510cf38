import { mkdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { run } from '../support/cli'
import { newFolder, save, saveWav } from '../support/files'
import { ell, fixedTone, render, stationFile } from '../support/signal'
import { choosePreset, drop, electron, press, type } from './support/doors'
import { plottedMean } from './support/plots'

const real = stationFile(ell(10), { cableDelayNs: [0, 12, -7] })
const tone = (azimuthDeg, elevationDeg) =>
  saveWav(render(real, [fixedTone(azimuthDeg, elevationDeg)], { seconds: 10, cn0: 60 }))
const menu = (page) => page.getByLabel('Station or preset')
const tab = (page, name) => page.getByRole('tab', { name }).click()
const lapsed = (page) => page.getByText('no longer applies').count()

test('a calibration outlives a preset and a restart, and shows when it no longer applies', async () => {
  const home = newFolder()
  const first = await electron({ home, args: [tone(0, 90)] })
  await choosePreset(first.page)
  await tab(first.page, 'Calibrate')
  await first.page.getByLabel('From a splitter').check()
  await press(first.page, 'Solve')
  await press(first.page, 'Use this calibration')
  await menu(first.page).selectOption('hermanus')
  await expect.poll(() => menu(first.page).textContent()).toContain('(calibrated)')
  await first.kill()

  const { page } = await electron({ home, args: [tone(75, 40)] })
  await menu(page).selectOption('library')
  await type(page, 'Rename', 'Roof')
  await page.getByRole('radio', { name: 'Roof' }).waitFor()
  await page.getByRole('button', { name: /^Restore the calibration/ }).click()
  await expect.poll(() => plottedMean(page, 'Azimuth (°)')).toBeCloseTo(75, 0.7)

  await tab(page, 'Station')
  await type(page, 'S1 north', -11)
  await expect.poll(() => lapsed(page)).toBe(1)
  await tab(page, 'Replay')
  await press(page, 'Undo those changes')
  await expect.poll(() => lapsed(page)).toBe(0)

  await drop(page, [save('moved.csv', 'east_m,north_m\n0,0\n0,-9\n-10,0')])
  await press(page, 'Keep the calibration')
  await expect.poll(() => lapsed(page)).toBe(1)
})

test('an old recording is offered a calibration, whose history is plotted and compared', async () => {
  const [home, capture] = [newFolder(), join(newFolder(), 'old.wav')]
  const entry = JSON.parse(readFileSync('tests/fixtures/library-station-v1.json', 'utf8'))
  mkdirSync(join(home, 'stations'))
  save('station-roof.json', entry, join(home, 'stations'))
  const bare = save('bare.json', entry.others[0].station)
  expect(run(['excerpt', tone(75, 40), '--station', bare, '-o', capture]).status).toBe(0)
  const { page } = await electron({ home, args: [capture] })
  await press(page, 'Use that calibration')
  await page.getByText('Calibration: satellite pass').waitFor()
  await menu(page).selectOption('library')
  await expect.poll(() => page.getByLabel('Drift of the delays').locator('[data-series]').count()).toBe(2)
  await press(page, 'Remove')
  await press(page, 'Put back')
  await expect.poll(() => page.getByRole('radiogroup', { name: 'Stations' }).textContent()).toContain('3 elements')
  await page.getByRole('button', { name: /^Compare the calibration of 2026-12-20/ }).click()
  await page.getByRole('table', { name: 'Drift' }).waitFor()
})
