import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { newFolder, save, saveWav } from '../support/files'
import { circle, fixedTone, render, stationFile } from '../support/signal'
import { hiss, microphones, record } from '../support/waves'
import { choosePreset, drop, electron, press, type } from './support/doors'
import { plottedMean } from './support/plots'

const RING = microphones(circle(6, 0.05))
const sound = (azimuthDeg, station = RING) => record(station, [[hiss(4, 300, 3400), azimuthDeg, 20]], { cn0: 55 })
const RADIO_WORDS = /carrier|oscillator|antenna|cable|nanosecond|\bns\b|\bMHz/i
const azimuthOf = (page) => () => plottedMean(page, 'Azimuth (°)')

/** What is on show, without the closed lists that name other hardware. */
const wordsIn = (part) =>
  part.evaluate((element) => {
    const copy = element.cloneNode(true)
    for (const option of copy.querySelectorAll('option')) option.remove()
    return copy.textContent
  })

async function expectNoBearing(page) {
  await page.locator('.invitation').waitFor()
  expect(await page.locator('.readout, .sky, .badge.ok, [role=alert]').count()).toBe(0)
}

test('a ring of microphones takes three actions and no radio word, and is remembered until disowned', async () => {
  const home = newFolder()
  const first = await electron({ home, args: [saveWav(sound(70))] })
  await expectNoBearing(first.page)
  // The three actions: a click, a number and a key.
  await press(first.page, 'New station…')
  await expect.poll(() => first.page.evaluate(() => document.activeElement.name)).toBe('size')
  await first.page.keyboard.type('10 cm')
  await expect.poll(() => first.page.locator('dialog .element').count()).toBe(6)
  expect(await first.page.getByRole('dialog').innerText()).not.toMatch(RADIO_WORDS)
  await first.page.keyboard.press('Enter')
  await expect.poll(azimuthOf(first.page)).toBeCloseTo(70, -0.3)
  expect(await wordsIn(first.page.locator('.sidebar'))).not.toMatch(RADIO_WORDS)
  await first.page.getByRole('tab', { name: 'Station' }).click()
  await first.page.getByText('The wavelength is').waitFor()
  expect(await wordsIn(first.page.locator('.view'))).not.toMatch(RADIO_WORDS)
  const preferences = () => readFileSync(join(home, 'preferences.json'), 'utf8')
  await expect.poll(preferences).toContain('likeness')
  await first.kill()

  const { page } = await electron({ home, args: [saveWav(sound(200))] })
  await expect.poll(azimuthOf(page)).toBeCloseTo(200, -0.3)
  await page.getByText('Remembered from a capture like this one').waitFor()
  await press(page, 'Not this array')
  await expectNoBearing(page)
  await expect.poll(preferences).not.toContain('likeness')
  await press(page, 'Use Microphone ring of 6, 0.1 m')
  await expect.poll(azimuthOf(page)).toBeCloseTo(200, -0.3)

  await drop(page, [saveWav(sound(10, microphones(circle(4, 0.05))))])
  await page.getByText('does not fit, since it needs 6 channels, and the capture has 4').waitFor()
  await expectNoBearing(page)
})

test('a station beside the capture is offered, and one that cannot fit is explained', async () => {
  const folder = newFolder()
  save('station.json', RING, folder)
  const { page } = await electron({ args: [saveWav(sound(300), 'talk.wav', folder)] })
  await page.getByText('From station.json').waitFor()
  await expectNoBearing(page)
  await choosePreset(page, 'uma-16')
  await page.getByText('UMA-16 does not fit: it needs 16 channels').waitFor()
  await expectNoBearing(page)
  await press(page, 'Use Test')
  await expect.poll(azimuthOf(page)).toBeCloseTo(300, -0.3)
  await page.keyboard.press('Control+z')
  await expectNoBearing(page)
})

test('a silent start leads to the bearing', async () => {
  const late = hiss(8, 300, 3400)
  for (const part of [late.re, late.im]) part.fill(0, 0, part.length / 2)
  const { page } = await electron({
    args: [saveWav(record(RING, [[late, 120, 20]], { cn0: 50 })), save('a.json', RING)],
  })
  await press(page, 'Go to the strongest bearing')
  await expect
    .poll(async () => Number.parseFloat(await page.locator('.readout dd').first().textContent()))
    .toBeCloseTo(120, -0.5)
})

test('an uncalibrated array is led to calibration, which the next capture like it gets', async () => {
  const places = circle(7, 12)
  const real = stationFile(places, { cableDelayNs: [0, 31, -22, 9, 27, -33, -12] })
  const tone = (azimuthDeg) => saveWav(render(real, [fixedTone(azimuthDeg, 40)], { seconds: 4, cn0: 55 }))
  const { page } = await electron({ args: [tone(30), save('a.json', stationFile(places))] })
  await press(page, 'Calibrate…')
  await type(page, 'Azimuth', 30)
  await type(page, 'Elevation', 40)
  await press(page, 'Solve')
  await page.getByRole('button', { name: /^Use / }).click()
  await drop(page, [tone(250)])
  await page.getByRole('tab', { name: 'Replay' }).click()
  await expect.poll(azimuthOf(page)).toBeCloseTo(250, 0)
})

test('one channel opens without an error, and its draft comes back without a station', async () => {
  const home = newFolder()
  const first = await electron({ home, args: [saveWav(sound(0, microphones([[0, 0]])))] })
  await first.page.getByText('One channel holds no direction').waitFor()
  await first.page.keyboard.press('n')
  await first.page.getByLabel('Note', { exact: true }).fill('A whistle')
  await press(first.page, 'Keep')
  const drafts = join(home, 'drafts')
  await expect.poll(() => existsSync(drafts) && readdirSync(drafts).some((n) => n.endsWith('.skybearing'))).toBe(true)
  await first.kill()

  const { page } = await electron({ home })
  await press(page, 'Restore')
  await page.getByText('One channel holds no direction').waitFor()
  await expectNoBearing(page)
  expect(await page.getByText('does not fit').count()).toBe(0)
})
