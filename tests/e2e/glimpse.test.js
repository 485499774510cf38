import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { csvParse } from 'd3-dsv'
import { expect, test } from 'vitest'
import { newFolder, save, saveWav } from '../support/files'
import { START_MS, TLE, zacube } from '../support/orbit'
import { ell, render, stationFile } from '../support/signal'
import { browser, drop, press, type } from './support/doors'
import { plottedValues } from './support/plots'

test('a pass shows as dots at once, which its track replaces and its export never holds', async () => {
  const [folder, station, startMs] = [newFolder(), stationFile(ell(10)), START_MS + 150_000]
  const signal = render(station, [zacube({ startMs })], { seconds: 120, cn0: 40 })
  const { page, saveAs } = await browser({ folder })
  await page.getByText('Try a simulated pass').waitFor()
  await drop(page, [saveWav(signal, 'pass.wav', folder), save('roof.json', station, folder)])
  await type(page, 'Start', new Date(startMs).toISOString())
  await expect.poll(() => plottedValues(page, 'Elevation (°)', 'ml')).toHaveLength(120)

  await page.evaluate(() => {
    const dots = () => document.querySelector('.elevation [data-series=ml] .dots')?.getAttribute('d').split('M').length
    window.mostDots = 0
    new MutationObserver(() => {
      window.mostDots = Math.max(window.mostDots, (dots() ?? 1) - 1)
    }).observe(document.body, { subtree: true, childList: true, attributes: true })
  })
  await drop(page, [save('zacube.tle', TLE, folder)])
  await page.getByLabel('Residuals').waitFor()
  await page.locator('.working[aria-busy=false]').waitFor({ state: 'attached' })
  expect(await page.evaluate(() => window.mostDots)).toBeGreaterThan(15)
  expect(await plottedValues(page, 'Elevation (°)', 'ml')).toHaveLength(120)

  const output = join(folder, 'track.csv')
  await press(page, 'Export…')
  await press(page, 'Choose a file…')
  await saveAs('Export the track', output)
  await expect.poll(() => existsSync(output)).toBe(true)
  const timesS = csvParse(readFileSync(output, 'utf8')).map((row) => Number(row.time_s))
  expect(timesS).toEqual(Array.from({ length: 120 }, (_, i) => i + 0.5))
})
