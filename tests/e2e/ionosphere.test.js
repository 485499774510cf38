import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { newFolder, save, saveWav } from '../support/files'
import { TLE } from '../support/orbit'
import { refracted } from '../support/shells'
import { ell, render, stationFile } from '../support/signal'
import { drop, electron, press } from './support/doors'

test('a pass is measured, drawn, saved and set against its date', async () => {
  const station = stationFile(ell(10), { receiver: { localOscillatorHz: 14_098_500 } })
  const folder = newFolder()
  const signal = render(station, [refracted(20)], { seconds: 480, rateHz: 2000, cn0: 33 })
  const { page, pick } = await electron({
    args: [saveWav(signal, 'pass_20150329_204002Z.wav', folder), save('station.json', station)],
  })
  await page.getByRole('tab', { name: 'Ionosphere' }).click()
  await page.getByRole('button', { name: "Load the satellite's orbit…" }).waitFor()
  await drop(page, [save('zacube.tle', TLE)])
  const shown = () => page.getByRole('heading', { name: /TECU/ }).textContent().then(Number.parseFloat)
  await expect.poll(async () => Math.abs((await shown()) - 20)).toBeLessThan(2)
  await page.getByRole('img', { name: 'Bent rays' }).waitFor()

  const path = join(newFolder(), 'content.json')
  await press(page, 'Save JSON…')
  await pick('Export the measurement', path)
  await page.getByText('Exported content.json').waitFor()
  expect(JSON.parse(readFileSync(path, 'utf8')).tecu).toBeCloseTo(await shown(), 0.9)

  await page.getByRole('tab', { name: 'Batch' }).click()
  await page.getByLabel('Measure the electron content').check()
  await press(page, 'Choose a folder…')
  await pick('Folder of captures', folder)
  await press(page, 'Analyse all')
  await expect
    .poll(() => page.getByRole('table', { name: 'Electron content' }).textContent())
    .toMatch(/2015-03-29.*TECU/)
})
