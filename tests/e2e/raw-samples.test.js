import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { newFolder, pcm16, save } from '../support/files'
import { ell, fixedTone, render, stationFile } from '../support/signal'
import { drop, electron, press, type } from './support/doors'
import { plottedMean } from './support/plots'

test('a raw file is described once, and its workspace and the recent files remember how', async () => {
  const station = stationFile(ell(10))
  const capture = save('pass.s16', pcm16(render(station, [fixedTone(235, 52, 40)], { seconds: 5 }).samples))
  const home = newFolder()
  const { page } = await electron({ home })
  await page.getByText('Try a simulated pass').waitFor()
  await drop(page, [capture, save('roof.json', station)])
  const dialog = page.getByRole('dialog', { name: 'Describe the raw samples' })
  await type(dialog, 'Sample rate', 4000)
  await type(dialog, 'Channels', 3)
  expect(await dialog.getByRole('status').textContent()).toBe('It then lasts 0:05.000.')
  await dialog.getByRole('button', { name: 'Open' }).click()
  await expect.poll(() => plottedMean(page, 'Azimuth (°)')).toBeCloseTo(235, 0.7)

  await drop(page, [capture])
  expect(await dialog.getByLabel('Sample rate').inputValue()).toBe('4000')
  await press(dialog, 'Cancel')

  await page.getByLabel('Estimator', { exact: true }).selectOption('cpsd')
  const drafts = () => readdirSync(join(home, 'drafts')).filter((name) => name.endsWith('.skybearing'))
  await expect.poll(drafts).toHaveLength(1)
  const later = await electron({ args: [join(home, 'drafts', drafts()[0])] })
  await expect.poll(() => plottedMean(later.page, 'Azimuth (°)')).toBeCloseTo(235, 0.7)
})
