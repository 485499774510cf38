import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { newFolder, save, saveWav } from '../support/files'
import { START_MS, TLE, zacube } from '../support/orbit'
import { ell, fixedTone, render, stationFile } from '../support/signal'
import { choosePreset, drop, electron, press, type } from './support/doors'
import { plottedMean, plottedValues } from './support/plots'

const real = stationFile(ell(10), { cableDelayNs: [0, 12, -7] })
const tone = (azimuthDeg, elevationDeg) =>
  saveWav(render(real, [fixedTone(azimuthDeg, elevationDeg)], { seconds: 10, cn0: 60 }))
const solvedDelays = async (page) =>
  (await page.getByRole('table', { name: 'Solved delays' }).locator('td:nth-child(3)').allTextContents())
    .slice(1)
    .map((text) => Number.parseFloat(text.replace('−', '-')))
const DELAYS = [expect.closeTo(12, 1), expect.closeTo(-7, 1)]

async function begin(method, ...args) {
  const app = await electron({ args })
  if (args.length > 0) await choosePreset(app.page)
  await app.page.getByRole('tab', { name: 'Calibrate' }).click()
  await app.page.getByLabel(method).check()
  return app
}

test('a result is withdrawn when its inputs change', async () => {
  const { page } = await begin('From a splitter', tone(0, 90))
  await press(page, 'Solve')
  await expect.poll(() => solvedDelays(page)).toEqual(DELAYS)
  await type(page, 'Window', 2)
  await expect.poll(() => solvedDelays(page)).toEqual([])
})

test('a splitter calibration is solved, saved, compared, and corrects the next capture', async () => {
  const { page, saveAs, pick } = await begin('From a splitter', tone(0, 90))
  await press(page, 'Solve')
  await expect.poll(() => solvedDelays(page)).toEqual(DELAYS)
  expect(await plottedMean(page, 'Residuals before', 'S1')).toBeCloseTo(-12 * 5.076, 0)
  expect(await plottedMean(page, 'Residuals after', 'S1')).toBeCloseTo(0, 1)
  const path = join(newFolder(), 'calibrated.json')
  await press(page, 'Save as a new station…')
  await saveAs('Save the station', path)
  await expect.poll(() => existsSync(path)).toBe(true)
  await press(page, 'Use this calibration')

  const earlier = JSON.parse(readFileSync(path, 'utf8'))
  earlier.elements[1].cableDelayNs -= 0.5
  await page.getByLabel('Compare two calibrations').check()
  await press(page, 'Choose the earlier station…')
  await pick('Open a station', save('earlier.json', earlier))
  await expect
    .poll(() => page.getByRole('table', { name: 'Drift' }).textContent())
    .toMatch(/S10\.500.*drifted.*W10\.000.*within/)

  await page.getByRole('tab', { name: 'Replay' }).click()
  await drop(page, [tone(75, 40)])
  await expect.poll(() => plottedMean(page, 'Azimuth (°)')).toBeCloseTo(75, 0.7)
})

test('a transmitter is given by its coordinates', async () => {
  // Due east, and 92 km away: under half a degree below the horizon, and a third of one south of east.
  const { page } = await begin('From a transmitter', tone(90.28, 0))
  await page.getByLabel('Known by').selectOption('place')
  await type(page, 'Latitude', '-34,42')
  await type(page, 'Longitude', 20.24)
  await press(page, 'Solve')
  await expect.poll(() => solvedDelays(page)).toEqual(DELAYS)
})

test('a pass is solved with its orbit, and a wrong time is refused with the reason', async () => {
  const capture = saveWav(
    render(real, [zacube({ refraction: 0.03, startMs: START_MS + 90_000 })], { seconds: 300, cn0: 42 }),
  )
  const { page } = await begin('From a satellite pass', capture, save('zacube.tle', TLE))
  await type(page, 'Start', '2015-03-29T20:41:32+02:00')
  await press(page, 'Solve')
  expect(await page.getByRole('alert').textContent()).toContain('below the horizon')
  await type(page, 'Start', '2015-03-29T20:41:32Z')
  await press(page, 'Solve')
  await expect.poll(() => solvedDelays(page)).toEqual(DELAYS)
  expect((await plottedValues(page, 'Residuals after', 'W1')).length).toBeGreaterThan(100)
})

test('a length and a kind of coax become a delay', async () => {
  const { page } = await begin('From cable lengths')
  await type(page, 'S1 cable length', 25.5)
  await page.getByLabel('S1 cable type').selectOption({ label: 'LMR-400' })
  await expect.poll(async () => Number(await page.getByLabel('S1 cable delay').inputValue())).toBeCloseTo(100.07, 2)
})
