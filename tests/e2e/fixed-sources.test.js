import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import wavefile from 'wavefile'
import { newFolder, save, saveWav } from '../support/files'
import { circle, fixedTone, render, stationFile } from '../support/signal'
import { browser, drop, electron, press, type } from './support/doors'
import { dragOver } from './support/plots'

const shot = async (page, name) => {
  if (!process.env.SCREENSHOTS) return
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme })
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${colorScheme}.png`) })
  }
}

/** Keeps the level, pitch and time of each piece that is played. */
const eavesdrop = (page) =>
  page.evaluate(() => {
    const { start } = AudioBufferSourceNode.prototype
    window.pieces = []
    AudioBufferSourceNode.prototype.start = function (atS) {
      const samples = this.buffer.getChannelData(0)
      const hz = samples.filter((x, i) => x >= 0 && samples[i - 1] < 0).length / this.buffer.duration
      window.pieces.push({ hz, rms: Math.hypot(...samples) / Math.sqrt(samples.length) })
      start.call(this, atS)
    }
  })
const latest = (page, key) => page.evaluate((name) => window.pieces.at(-1)?.[name], key)
const meanText = (page) => page.getByRole('region', { name: 'Mean bearing' }).textContent()

test('two stations that take turns have no mean, a selection has, and the beam is heard and saved', async () => {
  const folder = newFolder()
  const station = stationFile(circle(7, 8))
  const turns = [
    { ...fixedTone(60, 20), amplitude: (t) => Number(t < 30) },
    { ...fixedTone(240, 20), amplitude: (t) => Number(t >= 30) },
  ]
  const files = [
    saveWav(render(station, turns, { seconds: 60, cn0: 50 }), 'turns.wav', folder),
    save('ring.json', station, folder),
  ]
  const { page, saveAs } = await browser({ folder })
  await page.getByText('Try a busy band').waitFor()
  await shot(page, 'welcome')
  await drop(page, files)
  await expect.poll(() => meanText(page)).toMatch(/two clusters, at azimuths (60° and 240°|240° and 60°)/)
  await shot(page, 'split')
  await dragOver(page, 'Azimuth (°)', [0.05, 0.5], [0.4, 0.5])
  await expect.poll(() => meanText(page)).toMatch(/in the selection(59\.9|60\.0)\d° ± 0\.0\d°/)

  await eavesdrop(page)
  await page.getByLabel('Sound').selectOption('source 1')
  await press(page, 'Loop')
  await press(page, 'Play or pause')
  await expect.poll(() => latest(page, 'rms')).toBeCloseTo(0.1, 1.7)
  await page.getByLabel('Sound').selectOption('direction')
  await type(page, 'Beam azimuth', 240)
  await expect.poll(() => latest(page, 'rms')).toBeLessThan(0.05)
  await shot(page, 'beam')

  await page.getByLabel('Sound').selectOption('source 1')
  await press(page, 'Save WAV…')
  const path = join(folder, 'heard.wav')
  await saveAs('Export the sound', path)
  await expect.poll(() => existsSync(path)).toBe(true)
  const wave = new wavefile.WaveFile(readFileSync(path))
  expect(wave.getSamples().length / wave.fmt.sampleRate).toBeCloseTo(21, -0.5)
})

test('infrasound is sped up into hearing, and says so', async () => {
  const samples = Float32Array.from(
    { length: 3 * 200_000 },
    (_, i) => 0.3 * Math.sin((2 * Math.PI * Math.floor(i / 3)) / 20),
  )
  const { page } = await electron({ args: [saveWav({ samples, channels: 3, rateHz: 20 })] })
  await page.getByLabel('Sound').selectOption('1')
  await page.getByText('Sped up 1000× into hearing').waitFor()
  await eavesdrop(page)
  await press(page, 'Play or pause')
  await expect.poll(() => latest(page, 'hz')).toBeCloseTo(1000, -1)
})

test('the busy band opens with its own station, and its I/Q is shifted into hearing', async () => {
  const { page } = await browser()
  await press(page, 'Try a busy band')
  await expect.poll(() => meanText(page), { timeout: 60_000 }).toMatch(/Mean azimuth/)
  await page.getByLabel('Sound').selectOption('direction')
  await page.getByText('Shifted into hearing').waitFor()
  await shot(page, 'busy')
})
