import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { run } from '../support/cli'
import { newFolder, save, saveWav } from '../support/files'
import { ell, fixedTone, render, stationFile } from '../support/signal'
import { browser, drop, press, type } from './support/doors'
import { dragOver, plottedMean } from './support/plots'

const tone = (places, azimuthDeg) => render(stationFile(places), [fixedTone(azimuthDeg, 50)], { seconds: 10, cn0: 55 })

test('an antenna table and a time zone are taken up, and a picture and a stretch are exported', async () => {
  const folder = newFolder()
  const { page, saveAs } = await browser({ folder })
  await page.getByText('Try a simulated pass').waitFor()
  const capture = saveWav(
    tone(
      [
        [0, 0],
        [7.5, 0],
        [0, 6],
      ],
      260,
    ),
    'baseband_14098000Hz_17-43-54_25-02-2018.wav',
    folder,
  )
  await drop(page, [capture, save('antennas.csv', 'Name;East;North\nA;0;0\nB;7,5;0\nC;0;6\n', folder)])
  await press(page, 'Use this table')
  await press(page, 'Use this station')
  await expect.poll(() => plottedMean(page, 'Azimuth (°)')).toBeCloseTo(260, 0.5)
  await page.getByText('has no time zone').waitFor()
  await type(page, 'Clock zone', '5,5')
  await page.getByText('has no time zone').waitFor({ state: 'detached' })
  expect(await page.getByLabel('Start', { exact: true }).inputValue()).toBe('2018-02-25T12:13:54Z')

  await dragOver(page, 'Azimuth (°)', [0.3, 0.5], [0.8, 0.5])
  for (const [format, name] of [
    ['Figure (PNG)', 'figure.png'],
    ['Selected stretch (WAV)', 'cut.wav'],
  ]) {
    await press(page, 'Export…')
    await page.getByLabel(format).check()
    await press(page, 'Choose a file…')
    await saveAs('Export the track', name)
    await expect.poll(() => existsSync(join(folder, name))).toBe(true)
  }
  expect(readFileSync(join(folder, 'figure.png')).readUInt32BE(16)).toBe(3300)
  const { durationS, metadata } = JSON.parse(run(['info', join(folder, 'cut.wav'), '--json']).stdout)
  expect([
    durationS,
    metadata.start.ms - Date.parse('2018-02-25T12:13:54Z'),
    metadata.station.elements[1].eastM,
  ]).toEqual([expect.closeTo(5, 1), expect.closeTo(3000, -2), 7.5])
})

test('the queue analyses a folder, past a bad file, and opens a capture from its table', async () => {
  const folder = newFolder()
  saveWav(tone(ell(10), 20), 'one.wav', folder)
  save('broken.wav', '', folder)
  saveWav(tone(ell(10), 200), 'two.wav', folder)
  const { page } = await browser({ folder })
  await page.getByRole('tab', { name: 'Batch' }).click()
  await press(page, 'Choose a folder…')
  await press(page, 'Use this folder')
  await press(page, 'Analyse all')
  await page.getByText('1 of 3 failed').waitFor()
  expect(await page.getByRole('table').textContent()).toMatch(
    /broken.wavfailed.*empty.*one.wav.*not calibrated.*done0:1010 of 1050\.\d°/,
  )
  await press(page, 'Analyse all')
  await expect.poll(() => page.getByText('unchanged', { exact: true }).count()).toBe(2)
  await press(page, 'two.wav')
  await expect.poll(() => plottedMean(page, 'Azimuth (°)')).toBeCloseTo(200, 0.5)
})
