import { readdirSync, readFileSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { newFolder, saveWav } from '../support/files'
import { ell, fixedTone, render, stationFile } from '../support/signal'
import { choosePreset, DOORS, drop, press, type } from './support/doors'
import { plottedMean } from './support/plots'

const signal = render(stationFile(ell(10), { cableDelayNs: [0, 0, 9] }), [fixedTone(310, 35)], { seconds: 10, cn0: 60 })

describe.each(DOORS)('in the %s', (_, launch) => {
  async function correct(folder, home) {
    const app = await launch({ folder, home })
    await app.page.getByText('Try a simulated pass').waitFor()
    await drop(app.page, [saveWav(signal, 'pass.wav', folder)])
    await choosePreset(app.page)
    await type(app.page, 'W1 cable delay', 9)
    return app
  }

  test('the station is remembered, and can be kept when a capture brings its own', async () => {
    const [folder, home] = [newFolder(), newFolder()]
    const first = await correct(folder, home)
    await expect.poll(() => readFileSync(join(home, 'preferences.json'), 'utf8')).toContain('"cableDelayNs": 9')
    await first.kill()

    const { page } = await launch({ folder, home })
    const delay = () => page.getByLabel('W1 cable delay', { exact: true }).inputValue()
    await press(page, 'Try a simulated pass')
    await expect.poll(delay).toBe('0')
    await press(page, 'Keep my station')
    await expect.poll(delay).toBe('9')
  })

  test('a saved workspace reopens from the recent list, and finds its moved capture with help', async () => {
    const [folder, home] = [newFolder(), newFolder()]
    const first = await correct(folder, home)
    const path = join(folder, 'work.skybearing')
    await press(first.page, 'Save')
    await first.saveAs('Save the workspace', path)
    await first.page.getByText('Saved work.skybearing').waitFor()
    expect(JSON.parse(readFileSync(path, 'utf8'))).toMatchObject({ version: 1, captures: [{ path: 'pass.wav' }] })
    await first.kill()

    renameSync(join(folder, 'pass.wav'), join(folder, 'renamed.wav'))
    const { page, pick } = await launch({ folder, home })
    await press(page, 'work.skybearing')
    await press(page, 'Find it…')
    await pick('Find the capture', join(folder, 'renamed.wav'))
    await expect.poll(() => plottedMean(page, 'Azimuth (°)')).toBeCloseTo(310, 0.7)
  })

  test('unsaved work survives a crash', async () => {
    const [folder, home] = [newFolder(), newFolder()]
    const first = await correct(folder, home)
    const drafts = join(home, 'drafts')
    const texts = () =>
      readdirSync(drafts)
        .filter((name) => name.endsWith('.skybearing'))
        .map((name) => readFileSync(join(drafts, name), 'utf8'))
    await expect.poll(() => texts().join()).toContain('"cableDelayNs": 9')
    await first.kill()
    const { page } = await launch({ folder, home })
    await press(page, 'Restore')
    await expect.poll(() => plottedMean(page, 'Azimuth (°)')).toBeCloseTo(310, 0.7)
  })
})
