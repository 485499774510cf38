import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { newFolder } from '../support/files'
import { electron, press } from './support/doors'
import { dragOver, readout } from './support/plots'

const TRUE_AZIMUTHS_DEG = [130, 215, 350, 310, 40, 85, 265, 175]
const isNear = (trueDeg) => (deg) => Math.abs(deg - trueDeg) < 3
const placeOf = (hz) => 0.5 - hz / 8000

test('the busy band is listed, and a row, a box or a drawn box is tracked, undone and exported', async () => {
  const { page, saveAs } = await electron()
  await page.setViewportSize({ width: 1280, height: 720 })
  await press(page, 'Try a busy band')
  const rows = page.locator('.signal-rows tbody tr')
  await rows.first().waitFor({ timeout: 100_000 })
  const listed = async () => (await rows.locator('td:nth-child(6)').allTextContents()).map(Number.parseFloat)
  const azimuthsDeg = await listed()
  const numberOf = (trueDeg) => 1 + azimuthsDeg.findIndex((deg) => Math.abs(deg - trueDeg) < 0.5)
  expect(TRUE_AZIMUTHS_DEG.map(numberOf)).not.toContain(0)
  expect(await page.locator('.signal-box').count()).toBe(azimuthsDeg.length)

  const field = (label) => page.getByLabel(label, { exact: true }).inputValue()
  const narrowing = async () => [await field('Band'), await field('Azimuths')]
  const tracking = () => page.locator('.tracking').allTextContents()
  const sureAzimuthDeg = async () => (await page.locator('.readout dl.ok').count()) && (await readout(page)).azimuthDeg
  const follows = (trueDeg) => expect.poll(sureAzimuthDeg, { timeout: 40_000 }).toSatisfy(isNear(trueDeg))
  const whole = await narrowing()

  // Its answer shares its frequency, so only a sector keeps the two apart.
  await rows.nth(numberOf(85) - 1).click()
  await follows(85)
  expect(await tracking()).toEqual([`Tracking signal ${numberOf(85)}`])
  expect(await field('Azimuths')).not.toBe(whole[1])
  expect(await page.locator('.signals').getAttribute('data-stale')).toBe('false')
  expect(await listed()).toEqual(azimuthsDeg)
  await page.keyboard.press('Control+z')
  await expect.poll(narrowing).toEqual(whole)

  const label = (trueDeg) => page.locator(`.signal-label[data-signal="${numberOf(trueDeg)}"]`)
  await label(265).hover()
  await expect.poll(() => rows.nth(numberOf(265) - 1).getAttribute('data-hovered')).toBe('true')
  for (const trueDeg of [265, 40, 310, 175, 215, 350]) {
    await label(trueDeg).click()
    await follows(trueDeg)
  }
  await press(page, 'Whole capture')
  await expect.poll(narrowing).toEqual(whole)

  await dragOver(page, 'Spectrogram', [0.5, placeOf(-2725)])
  expect(await tracking()).toEqual([])
  await dragOver(page, 'Spectrogram', [0.2, placeOf(-2000)], [0.4, placeOf(-3500)])
  await follows(130)
  expect((await tracking())[0]).toMatch(/kHz to .*kHz, 0:08–0:16/)

  const path = join(newFolder(), 'signals.csv')
  await press(page, 'CSV…')
  await saveAs('Export the signals', path)
  await expect.poll(() => existsSync(path)).toBe(true)
  expect(readFileSync(path, 'utf8').trim().split('\n')).toHaveLength(1 + azimuthsDeg.length)
}, 300_000)
