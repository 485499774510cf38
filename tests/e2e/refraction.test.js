import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { newFolder } from '../support/files'
import { browser, press, type } from './support/doors'
import { plottedMean } from './support/plots'

const fittedTecu = async (page) =>
  Number.parseFloat(await page.getByLabel('Content', { exact: true }).getAttribute('placeholder'))

test('the demo pass lies above its orbit until the layer is allowed for, in the plots and in a figure', async () => {
  const folder = newFolder()
  const { page, saveAs } = await browser({ folder })
  await press(page, 'Try a simulated pass')
  await page.getByLabel('Residuals').check()
  const residualDeg = () => plottedMean(page, 'El − orbit (°)')
  await expect.poll(residualDeg).toBeGreaterThan(4)
  await page.getByLabel('Through the ionosphere').check()
  await expect.poll(() => fittedTecu(page)).toBeCloseTo(15, 0)
  await expect.poll(residualDeg).toBeCloseTo(0, 0)
  await type(page, 'Content', 200)
  await page.getByText('would turn this signal back').waitFor()
  await type(page, 'Content', 30)
  await expect.poll(residualDeg).toBeLessThan(-4)

  const output = join(folder, 'pass.svg')
  await press(page, 'Export…')
  await page.getByText('Figure (SVG)').click()
  await press(page, 'Choose a file…')
  await saveAs('Export the track', output)
  await expect.poll(() => existsSync(output)).toBe(true)
  expect(readFileSync(output, 'utf8')).toContain('through 30.0 TECU')
})

test('the laboratory sends a pass through the layer that was typed', async () => {
  const { page, saveAs } = await browser()
  await page.getByRole('tab', { name: 'Laboratory' }).click()
  await page.getByLabel('Kind of experiment').selectOption('simulate')
  await page.getByLabel('Kind', { exact: true }).selectOption('orbit')
  await page.getByLabel('Ionosphere').selectOption('content')
  await type(page, 'Content', 8)
  await type(page, 'C/N0', 45)
  await type(page, 'Duration', 60)
  await type(page, 'Rate', 4000)
  await page.getByLabel('Its frequency wanders').check()
  await press(page, 'Simulate…')
  await saveAs('Save the simulated capture', 'layer.wav')
  await page.getByLabel('Through the ionosphere').check()
  await expect.poll(() => fittedTecu(page)).toBeCloseTo(8, 0)
})
