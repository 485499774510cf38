import { join } from 'node:path'
import { expect, test } from 'vitest'
import { newFolder, save, saveWav } from '../support/files'
import { ell, fixedTone, render, stationFile } from '../support/signal'
import { browser, drop, press } from './support/doors'
import { cursorText, dragOver, plottedValues } from './support/plots'

const SECONDS = 100
const folder = newFolder()
const station = stationFile(ell(10))
const files = [
  saveWav(render(station, [fixedTone(60, 40)], { seconds: SECONDS, cn0: 45 }), 'tone.wav', folder),
  save('three.json', station, folder),
]

async function open() {
  const { page } = await browser({ folder })
  await page.getByText('Try a simulated pass').waitFor()
  await drop(page, files)
  await expect.poll(() => plottedValues(page, 'Azimuth (°)')).toHaveLength(SECONDS)
  await page.locator('.working[aria-busy=false]').waitFor({ state: 'attached' })
  return page
}

const areaOf = (page, label) =>
  page.getByRole('img', { name: label, exact: true }).locator('rect[stroke]').boundingBox()

async function pointAt(page, label, across, down = 0.5) {
  const { x, y, width, height } = await areaOf(page, label)
  await page.mouse.move(x + across * width, y + down * height)
}

/** The values at the two ends of an axis, from where its first and last labels are. */
async function endsOf(page, selector, attribute, [fromPixel, toPixel]) {
  const ticks = await page
    .locator(selector)
    .evaluateAll((all, name) => all.map((text) => [Number(text.getAttribute(name)), text.textContent]), attribute)
  // The last time may have been moved inward to fit.
  const [[p0, v0], [p1, v1]] = [ticks[0], ticks[1]].map(([pixel, text]) => [
    pixel,
    text.split(':').reduce((total, part) => 60 * total + Number(part), 0),
  ])
  return [fromPixel, toPixel].map((pixel) => v0 + ((pixel - p0) * (v1 - v0)) / (p1 - p0))
}

const spanOf = async (page) =>
  endsOf(page, '.stack .x-ticks text', 'x', [0, (await areaOf(page, 'Azimuth (°)')).width - 1])
const bandOf = async (page) =>
  endsOf(page, '.spectrogram .y-ticks text', 'y', [(await areaOf(page, 'Spectrogram')).height - 1, 0])
const near = (ends, within) => (found) => found.every((value, i) => Math.abs(value - ends[i]) < within)

async function holding(page, key, act) {
  await page.keyboard.down(key)
  await act()
  await page.keyboard.up(key)
}

test('the wheel zooms about the pointer, Shift pans, and the keys carry on from there', async () => {
  const page = await open()
  await pointAt(page, 'Azimuth (°)', 0.8)
  await page.mouse.wheel(0, -554)
  await expect.poll(() => spanOf(page)).toSatisfy(near([60, 85], 0.4))
  await holding(page, 'Shift', () => dragOver(page, 'Azimuth (°)', [0.2, 0.5], [0.6, 0.5]))
  await expect.poll(() => spanOf(page)).toSatisfy(near([50, 75], 0.4))
  expect(await cursorText(page)).toBe('0:00.0')
  await page.mouse.wheel((await areaOf(page, 'Azimuth (°)')).width / 5, 0)
  await expect.poll(() => spanOf(page)).toSatisfy(near([55, 80], 0.4))
  await page.keyboard.press('0')
  await expect.poll(() => spanOf(page)).toSatisfy(near([0, SECONDS], 0.4))

  // Turning against the limit is not remembered.
  await pointAt(page, 'Azimuth (°)', 0.5)
  await page.mouse.wheel(0, 3000)
  await page.mouse.wheel(0, -277)
  await expect.poll(() => spanOf(page)).toSatisfy(near([25, 75], 0.4))
  const { x, y, width } = await areaOf(page, 'Azimuth (°)')
  await page.mouse.down({ button: 'middle' })
  await page.waitForTimeout(300)
  await page.mouse.move(x + 0.3 * width, y + 20, { steps: 3 })
  await page.mouse.up({ button: 'middle' })
  await expect.poll(() => spanOf(page)).toSatisfy(near([35, 85], 0.4))

  await page.mouse.dblclick(x + 0.1 * width, y + 20)
  await expect.poll(() => cursorText(page)).toMatch(/^0:(39\.[6-9]|40\.[0-4])$/)
  expect(await spanOf(page)).toSatisfy(near([35, 85], 0.4))
})

test('the frequency axis zooms and pans apart from time', async () => {
  const page = await open()
  const [lowHz, highHz] = await bandOf(page)
  const shares = (...values) =>
    near(
      values.map((share) => lowHz + share * (highHz - lowHz)),
      (highHz - lowHz) / 50,
    )
  await pointAt(page, 'Spectrogram', 0.5)
  await holding(page, 'Control', () => page.mouse.wheel(0, -277))
  await expect.poll(() => bandOf(page)).toSatisfy(shares(0.25, 0.75))
  await dragOver(page, 'Spectrogram', [-0.03, 0.3], [-0.03, 0.7])
  await expect.poll(() => bandOf(page)).toSatisfy(shares(0.45, 0.95))
  expect(await spanOf(page)).toSatisfy(near([0, SECONDS], 0.4))
  expect(await cursorText(page)).toBe('0:00.0')
})

test("a selection's edges can be dragged, while clicks and drags within it reach the plots", async () => {
  const page = await open()
  await dragOver(page, 'Azimuth (°)', [0.1, 0.5], [0.9, 0.5])
  await dragOver(page, 'Azimuth (°)', [0.3, 0.5])
  await expect.poll(() => cursorText(page)).toMatch(/^0:(29\.[6-9]|30\.[0-4])$/)
  await dragOver(page, 'Azimuth (°)', [0.2, 0.5], [0.4, 0.5])
  await dragOver(page, 'Elevation (°)', [0.4, 0.5], [0.7, 0.5])
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, 'selection.png') })
  await press(page, 'Zoom to it')
  await expect.poll(() => spanOf(page)).toSatisfy(near([20, 70], 0.4))
  await page.keyboard.press('Escape')
  await page.locator('.brush .selection').waitFor({ state: 'hidden' })
})
