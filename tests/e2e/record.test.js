import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { run } from '../support/cli'
import { newFolder } from '../support/files'
import { zacube } from '../support/orbit'
import { errorDeg } from '../support/signal'
import { answerNativeMessage, browser, electron, nativeKeys, press, type } from './support/doors'
import { plottedValues, readout } from './support/plots'

// The simulated device starts 180 s into this pass, where it moves by half a degree a second.
const nearStart = (angles) => errorDeg(angles, zacube().direction(185))

async function prepare(page) {
  await page.getByRole('tab', { name: 'Record' }).click()
  await page.getByLabel('Input device').selectOption('simulated')
  await type(page, 'Rate', 8000)
}

test('monitoring shows levels and the live direction; a recording asks before closing, and opens when stopped', async () => {
  const folder = newFolder()
  const { page, pick } = await electron()
  await prepare(page)
  // Whether or not audify is installed, its process must start and answer.
  expect(await page.locator('body').textContent()).not.toContain('could not be opened')
  await press(page, 'Monitor')
  await expect.poll(async () => nearStart(await readout(page))).toBeLessThan(5)
  await page.getByRole('img', { name: /Channel 3: −\d+ dB/ }).waitFor()
  await page.getByText('Simulated signal').waitFor()
  expect(readdirSync(folder)).toEqual([])

  await press(page, 'Record')
  await pick('Folder for recordings', folder)
  await page.getByText('left on the disk').waitFor()
  await expect
    .poll(async () => (await page.getByRole('timer', { name: 'Recorded' }).textContent()) >= '0:03')
    .toBe(true)
  await nativeKeys('ctrl+q')
  await answerNativeMessage('Stop recording')
  await press(page, 'Stop')
  await expect.poll(async () => (await plottedValues(page, 'Elevation (°)')).length).toBeGreaterThan(2)
  expect(await page.getByRole('region', { name: 'Capture' }).textContent()).toContain('Simulated')
  expect(readdirSync(folder)).toEqual([expect.stringMatching(/^\d{8}T\d{6}Z_Simulated\.wav$/)])
})

test('a timed recording goes on without its page', async () => {
  const folder = newFolder()
  const { page } = await browser({ folder })
  await prepare(page)
  await type(page, 'Duration', 4)
  await press(page, 'Record')
  await page.getByText('0 overruns').waitFor()
  page.on('dialog', (dialog) => dialog.accept())
  await page.goto('about:blank')
  await expect
    .poll(() => JSON.parse(run(['info', join(folder, readdirSync(folder)[0]), '--json']).stdout).frames)
    .toBe(32_000)
})
