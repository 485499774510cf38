import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { run } from '../support/cli'
import { newFolder } from '../support/files'
import { browser, drop, press, type } from './support/doors'
import { plottedMean, plottedValues } from './support/plots'

function simulate(path, clutter = []) {
  const scene = '--station hermanus-7 --azimuth 120 --elevation 40 --offset 23 --cn0 45 --duration 12'.split(' ')
  const { status, stderr } = run(['simulate', ...scene, ...clutter, '-o', path])
  if (status !== 0) throw new Error(stderr)
  return path
}

test('clutter is reported and marked, a switch leaves it in and is saved, and a clean capture has no marks', async () => {
  const folder = newFolder()
  const cluttered = simulate(join(folder, 'poor.wav'), '--static 8:30 --hum 50:6 --local-noise 265:3:15'.split(' '))
  const clean = simulate(join(folder, 'quiet.wav'))
  const { page, saveAs } = await browser({ folder })
  const notes = () => page.getByLabel('About this analysis').textContent()
  const strips = () => page.locator('.strip .kind').allTextContents()
  const pathOf = (selector) => page.locator(selector).getAttribute('d')
  const marks = page.locator('.clutter, .clutter-readout, .noise-marks, .hum-ticks, .hum-lines')
  await page.getByText('Try a simulated pass').waitFor()

  await drop(page, [clean])
  await expect.poll(() => plottedMean(page, 'Azimuth (°)')).toBeCloseTo(120, 0)
  await expect.poll(() => plottedValues(page, 'Azimuth (°)')).toHaveLength(12)
  expect(await marks.count()).toBe(0)

  await drop(page, [cluttered])
  await expect.poll(notes).toMatch(/Blanked impulses.*Hz mains hum.*azimuth 26[4-6]°/)
  await expect.poll(strips).toEqual(['Blanked', 'Hum', 'Noise'])
  for (const selector of ['.strip .blanked', '.strip .hum', '.strip .noise:not(.left-in)', '.hum-ticks'])
    expect(await pathOf(selector)).toMatch(/^M/)
  await expect.poll(() => page.getByLabel('Local noise on the sky').textContent()).toMatch(/noise 26[4-6]°/)
  await expect
    .poll(() => page.getByLabel('Clutter at the cursor').textContent())
    .toMatch(/Blanked [\d.]+%.*Hum at (49\.9|50\.0)\d Hz.*Local noise.*26[4-6]°.*nulled/)
  const lowHz = Number(await page.getByLabel('Band', { exact: true }).inputValue())
  await type(page, 'Top of the band', lowHz + 300)
  await expect.poll(() => pathOf('.hum-lines')).toMatch(/^M/)
  await press(page, 'Reset band')

  await page.getByLabel('Remove mains hum').uncheck()
  await expect.poll(notes).toMatch(/^(?!.*mains hum).*Blanked impulses/)
  expect(await strips()).not.toContain('Hum')
  expect(await page.locator('.hum-ticks').count()).toBe(0)

  const path = join(folder, 'work.skybearing')
  await press(page, 'Save')
  await saveAs('Save the workspace', path)
  await page.getByText('Saved work.skybearing').waitFor()
  expect(JSON.parse(readFileSync(path, 'utf8')).settings.keeps).toEqual(['hum'])
})
