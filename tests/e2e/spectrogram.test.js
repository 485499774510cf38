import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { run } from '../support/cli'
import { newFolder, save, saveWav } from '../support/files'
import { carrier, hiss, radio, record, waveform } from '../support/waves'
import { browser, drop, press, type } from './support/doors'
import { dragOver } from './support/plots'

const folder = newFolder()
const station = radio()
const burst = waveform(16, (t) => [Number(t > 5 && t < 9), -1000 * t])
const arrivals = [
  [hiss(16, -3300, -2500), 270, 20],
  [hiss(16, 1500, 2600, 2), 90, 50],
  [carrier(16, 500), 180, 30, 0.5],
  [burst, 0, 10, 0.5],
]
const capture = saveWav(record(station, arrivals, { cn0: 50 }), 'busy.wav', folder)
const stationPath = save('ring.json', JSON.stringify(station), folder)

const placeOf = (hz) => 0.5 - hz / 8192

test('the whole band is coloured by direction, dims outside a sector, zooms, and goes into a figure', async () => {
  const { page, saveAs } = await browser({ folder })
  await page.getByText('Try a simulated pass').waitFor()
  await drop(page, [capture, stationPath])
  const pointed = async (across, down) => {
    const area = await page.locator('.picture').boundingBox()
    await page.mouse.move(area.x + across * area.width, area.y + down * area.height)
    return (await page.locator('.pointed').allTextContents()).join()
  }
  /** The mean red, green, blue and opacity along a frequency. */
  const colourAt = (hz) =>
    page.locator('.picture canvas').evaluate((canvas, down) => {
      const { data } = canvas.getContext('2d').getImageData(0, Math.floor(down * canvas.height), canvas.width, 1)
      return [0, 1, 2, 3].map(
        (part) => data.reduce((sum, value, i) => sum + value * (i % 4 === part), 0) / canvas.width,
      )
    }, placeOf(hz))
  const ticks = () => page.locator('.spectrogram .y-ticks text').allTextContents()

  await expect
    .poll(() => pointed(0.5, placeOf(2000)))
    .toMatch(/Hz.*dBFS · azimuth (8[2-9]|9[0-8])° · elevation (4[3-9]|5[0-7])°/)
  await expect.poll(() => pointed(0.5, placeOf(3500))).toMatch(/azimuth not sure/)
  await expect.poll(() => colourAt(2000)).toSatisfy(([red, , blue]) => red > blue + 100)
  await expect.poll(() => colourAt(-2900)).toSatisfy(([red, , blue]) => blue > red + 50)

  const [, , , opacity] = await colourAt(-2900)
  await type(page, 'Azimuths', '45 to 135')
  await expect.poll(async () => (await colourAt(-2900))[3]).toBeLessThan(opacity / 3)
  expect((await colourAt(2000))[3]).toBeGreaterThan(0.7 * opacity)

  await dragOver(page, 'Spectrogram', [0.3, placeOf(2600)], [0.6, placeOf(1500)])
  await expect
    .poll(async () => Number(await page.getByLabel('Band', { exact: true }).inputValue()))
    .toSatisfy((hz) => Math.abs(hz - 1500) < 100)

  const whole = await ticks()
  await pointed(-0.03, placeOf(500))
  await page.mouse.wheel(0, -1200)
  await expect.poll(async () => (await ticks()).map(Number)).toSatisfy((all) => all.every((hz) => hz > 150 && hz < 850))
  await page.getByLabel('Frequencies shown').selectOption('whole')
  await expect.poll(ticks).toEqual(whole)

  await press(page, 'Export…')
  await page.getByText('Figure (SVG)').click()
  await page.getByLabel('Include the spectrogram').check()
  await press(page, 'Choose a file…')
  await saveAs('Export the track', 'busy.svg')
  await page.getByText('Exported busy.svg').waitFor()
  expect(readFileSync(join(folder, 'busy.svg'), 'utf8')).toMatch(/<image href="data:image\/png.*Hue: azimuth/s)
})

test('a report from the command line carries a picture that a browser can draw', async () => {
  const path = join(folder, 'busy.html')
  expect(run(['analyze', capture, '--station', stationPath, '--spectrogram']).stderr).toMatch(/\.svg or \.html/)
  expect(run(['analyze', capture, '--station', stationPath, '--spectrogram', '-o', path]).status).toBe(0)
  const { page } = await browser({ folder })
  await page.goto(`file://${path}`)
  const [red, , blue] = await page.locator('image').evaluate(async (element, down) => {
    const image = Object.assign(new Image(), { src: element.getAttribute('href') })
    await image.decode()
    const context = new OffscreenCanvas(image.width, image.height).getContext('2d')
    context.drawImage(image, 0, 0)
    return [...context.getImageData(image.width / 2, down * image.height, 1, 1).data]
  }, placeOf(2000))
  expect(red).toBeGreaterThan(blue + 100)
})
