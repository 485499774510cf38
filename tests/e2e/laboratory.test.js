import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { csvParse } from 'd3-dsv'
import { expect, test } from 'vitest'
import { newFolder } from '../support/files'
import { browser, press, type } from './support/doors'
import { plottedMean } from './support/plots'

async function open(kind) {
  const folder = newFolder()
  const app = await browser({ folder })
  await app.page.getByRole('tab', { name: 'Laboratory' }).click()
  await app.page.getByLabel('Kind of experiment').selectOption(kind)
  return { ...app, folder }
}

test('two arrays are compared against their bounds, and the table exported', async () => {
  const { page, folder, saveAs } = await open('level')
  for (const id of ['fft', 'cc']) await page.getByLabel(id, { exact: true }).uncheck()
  await page.getByLabel('Hermanus, 7 elements').check()
  await type(page, 'From', 20)
  await type(page, 'Rate', 4000)
  await press(page, 'Run')
  await press(page, 'CSV…')
  await saveAs('Export the study', 'study.csv')
  await expect.poll(() => existsSync(join(folder, 'study.csv'))).toBe(true)
  const rows = csvParse(readFileSync(join(folder, 'study.csv'), 'utf8'))
  expect(rows).toHaveLength(14)
  for (const row of rows) expect(row.elevation_rmse_deg / row.elevation_bound_deg).toBeCloseTo(1, 0.3)

  // Lower on the page is a smaller error. The lines are the two bounds, and then the two arrays.
  const heights = await page
    .locator('.elevation .line')
    .evaluateAll((lines) => lines.map((line) => line.getBBox().y + line.getBBox().height / 2))
  expect(heights[3] - heights[2]).toBeGreaterThan(50)
  expect([heights[2] - heights[0], heights[3] - heights[1]]).toEqual([expect.closeTo(0, -1.3), expect.closeTo(0, -1.3)])
})

test('a map fills in as it runs, and can be cancelled', async () => {
  const { page } = await open('map')
  await press(page, 'Run')
  await expect.poll(() => page.locator('.cell').count()).toBeGreaterThan(0)
  await press(page, 'Cancel')
  await page.getByRole('button', { name: 'Run', exact: true }).waitFor()
  expect(await page.locator('.cell').count()).toBeLessThan(3 * 2 * 220)
})

test('a study takes a waveform, and refuses one that does not fit', async () => {
  const { page } = await open('level')
  await type(page, 'Each case', 1)
  await page.getByLabel('Waveform').selectOption('bpsk')
  await type(page, 'Bandwidth', '3 kHz')
  await press(page, 'Run')
  await page.getByText('would span -500 to 2500 Hz').waitFor()
  await type(page, 'Bandwidth', 600)
  await press(page, 'Run')
  await page.getByText(/BPSK, 600 Hz wide.*runs each/).waitFor()
})

test('a simulated capture opens with its true track', async () => {
  const { page, saveAs } = await open('simulate')
  await type(page, 'Duration', 20)
  await type(page, 'Cable errors', 4)
  await press(page, 'Simulate…')
  await saveAs('Save the simulated capture', 'made.wav')
  await expect.poll(() => plottedMean(page, 'Elevation (°)', 'truth')).toBeCloseTo(55, 1)
  const [, south, west] = /S1 (\S+), W1 (\S+)\./.exec(await page.getByText('True cable delays').textContent())
  await type(page, 'S1 cable delay', south)
  await type(page, 'W1 cable delay', west)
  await expect.poll(() => plottedMean(page, 'Elevation (°)', 'ml')).toBeCloseTo(55, 0)
})
