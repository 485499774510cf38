import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { csvParse } from 'd3-dsv'
import { describe, expect, test } from 'vitest'
import { newFolder, save, saveWav } from '../support/files'
import { ell, errorDeg, fixedTone, render, stationFile, unit } from '../support/signal'
import { choosePreset, DOORS, drop, electron, press, type } from './support/doors'
import { plottedMean, plottedValues, skyMarks } from './support/plots'

const real = stationFile(ell(10), { cableDelayNs: [0, 6.5, 0] })
const signal = render(real, [fixedTone(235, 52, 40)], { seconds: 20, cn0: 55 })

describe.each(DOORS)('in the %s', (_, launch) => {
  test('a capture is opened, corrected for a cable, plotted and exported', async () => {
    const folder = newFolder()
    const { page, pick, saveAs } = await launch({ folder })
    const capture = saveWav(signal, 'pass.wav', folder)
    await press(page, 'Open a capture…')
    await pick('Open a capture', capture)
    await choosePreset(page)
    await expect.poll(() => plottedValues(page, 'Azimuth (°)')).toHaveLength(20)
    expect(Math.abs((await plottedMean(page, 'Azimuth (°)')) - 235)).toBeGreaterThan(5)

    await type(page, 'S1 cable delay', '6,5')
    await page.getByLabel('Estimator', { exact: true }).selectOption('cpsd')
    await expect.poll(() => plottedMean(page, 'Azimuth (°)', 'cpsd')).toBeCloseTo(235, 0.7)
    expect(await plottedMean(page, 'Elevation (°)')).toBeCloseTo(52, 0.7)
    expect(errorDeg((await skyMarks(page))[0], unit(235, 52))).toBeLessThan(0.5)

    const output = join(folder, 'track.csv')
    await press(page, 'Export…')
    await press(page, 'Choose a file…')
    await saveAs('Export the track', output)
    await expect.poll(() => existsSync(output)).toBe(true)
    const rows = csvParse(readFileSync(output, 'utf8'))
    expect(rows).toHaveLength(20)
    for (const row of rows) expect(Number(row.azimuth_deg)).toBeCloseTo(235, 0)
  })

  test('one click shows a pass, labelled as simulated', async () => {
    const { page } = await launch()
    await press(page, 'Try a simulated pass')
    await expect.poll(async () => (await skyMarks(page)).length).toBeGreaterThan(150)
    expect(await page.getByRole('region', { name: 'Capture' }).textContent()).toContain('Simulated')
  })

  test('dropped files open, and a bad one is refused without losing them', async () => {
    const folder = newFolder()
    const { page } = await launch({ folder })
    await page.getByText('Try a simulated pass').waitFor()
    await drop(page, [saveWav(signal, 'pass.wav', folder), save('roof.json', real, folder)])
    await expect.poll(() => plottedMean(page, 'Azimuth (°)')).toBeCloseTo(235, 0.7)
    await drop(page, [save('<b>notes.wav', 'not audio at all', folder)])
    expect(await page.getByRole('alert').textContent()).toContain('<b>notes.wav: this is not a WAV file')
    expect(await plottedMean(page, 'Azimuth (°)')).toBeCloseTo(235, 0.7)
  })
})

test('the window opens its arguments, and its page is shut in', async () => {
  const { page } = await electron({ args: [saveWav(signal), save('roof.json', real)] })
  await expect.poll(() => plottedMean(page, 'Elevation (°)')).toBeCloseTo(52, 0.7)
  expect(await page.evaluate(() => [typeof require, typeof process, window.open('about:blank')])).toEqual([
    'undefined',
    'undefined',
    null,
  ])

  const reply = await page.evaluate(
    (path) =>
      new Promise((resolve) => {
        window.skybearing.onReply((id, json) => id === -1 && resolve(JSON.parse(json)))
        window.skybearing.send({ id: -1, method: 'openCapture', params: { paths: [path] } })
      }),
    saveWav(signal),
  )
  expect(reply.error).toContain('choose it in a dialog')

  const stayed = await page.evaluate(() => {
    location.href = 'app://skybearing/elsewhere.html'
    return new Promise((resolve) => setTimeout(() => resolve(location.href), 500))
  })
  expect(stayed).toBe('app://skybearing/')
})
