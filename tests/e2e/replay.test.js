import { beforeAll, expect, test } from 'vitest'
import { newFolder, save, saveWav } from '../support/files'
import { loopStation, ray, renderRays } from '../support/loops'
import { START_MS, TLE, zacube } from '../support/orbit'
import { ell, errorDeg, fixedTone, render, stationFile, unit } from '../support/signal'
import { choosePreset, drop, electron, nativeKeys, press, type } from './support/doors'
import { cursorText, dragOver, plottedMean, plottedValues, readout, skyMarks, timeTicks } from './support/plots'

const THREE = stationFile(ell(10))
const startMs = START_MS + 180_000
const beacon = zacube({ offsetHz: 15, startMs })
let pass
beforeAll(() => {
  pass = saveWav(render(THREE, [beacon], { seconds: 120, cn0: 45 }), 'pass.wav')
})

async function open(capture = pass, ...others) {
  const app = await electron({ args: [capture, ...others] })
  if (others.length === 0) await choosePreset(app.page)
  await expect.poll(async () => (await plottedValues(app.page, 'C/N0 (dB-Hz)')).length).toBeGreaterThan(0)
  return app
}

test('one cursor links the plots, the readout, the phasors and the beam', async () => {
  const { page } = await open()
  await dragOver(page, 'Elevation (°)', [60.5 / 120, 0.5])
  await expect.poll(async () => errorDeg(await readout(page), beacon.direction(60.5))).toBeLessThan(0.6)
  expect(errorDeg((await skyMarks(page, '.marker', 4.5))[0], beacon.direction(60.5))).toBeLessThan(1)

  // The south antenna is 10 m from the reference, and a metre is 16.93° of phase.
  const southPhase = async () =>
    Number.parseFloat((await page.locator('.phase').nth(1).textContent()).replace('−', '-'))
  await expect.poll(southPhase).toBeCloseTo(-169.3 * beacon.direction(60.5)[1], -0.5)
  const brightest = await page.locator('.disc canvas').evaluate((canvas) => {
    const opacity = canvas
      .getContext('2d')
      .getImageData(0, 0, 96, 96)
      .data.filter((_, i) => i % 4 === 3)
    const at = opacity.indexOf(Math.max(...opacity))
    const [x, y] = [((at % 96) + 0.5) / 48 - 1, 1 - (Math.floor(at / 96) + 0.5) / 48]
    return { azimuthDeg: (Math.atan2(x, y) * 180) / Math.PI, elevationDeg: 90 * (1 - Math.hypot(x, y)) }
  })
  expect(errorDeg(brightest, beacon.direction(60.5))).toBeLessThan(4)

  await page.keyboard.press('Shift+ArrowRight')
  await page.keyboard.press('ArrowLeft')
  await expect.poll(() => cursorText(page)).toBe('1:09.5')
})

test('replay runs to the end, loops a selection, and plays the channel at its pitch', async () => {
  const { page } = await open()
  await page.getByLabel('Speed').selectOption('64')
  await press(page, 'Play or pause')
  await expect.poll(() => cursorText(page)).toBe('2:00.0')

  await page.evaluate(() => {
    const { start } = AudioBufferSourceNode.prototype
    AudioBufferSourceNode.prototype.start = function (...args) {
      const samples = this.buffer.getChannelData(0)
      window.heardHz = samples.filter((x, i) => x >= 0 && samples[i - 1] < 0).length / this.buffer.duration
      start.apply(this, args)
    }
  })
  await dragOver(page, 'Azimuth (°)', [0.48, 0.5], [0.52, 0.5])
  await page.getByLabel('Speed').selectOption('4')
  await page.getByLabel('Sound').selectOption('2')
  await press(page, 'Loop')
  await press(page, 'Play or pause')
  const seen = []
  await expect.poll(async () => seen.push(await cursorText(page)) > 3 && seen.at(-1) < seen.at(-2)).toBe(true)
  for (const time of seen.slice(1)) expect(time >= '0:57' && time <= '1:03').toBe(true)
  await expect.poll(() => page.evaluate(() => window.heardHz)).toBeCloseTo(1015, -1.9)
})

test('zooming narrows every plot and sharpens the spectrogram', async () => {
  const blip = { ...fixedTone(10, 40, 200), amplitude: (t) => Number(t > 30 && t < 30.1) }
  const { page } = await open(saveWav(render(THREE, [fixedTone(90, 40, -300, 0.1), blip], { seconds: 600, cn0: 50 })))
  /** How long the blip seems to last, along the row of pixels at its frequency. */
  const blipS = (spanS) =>
    page.locator('.picture canvas').evaluate((canvas, span) => {
      const opacity = canvas
        .getContext('2d')
        .getImageData(0, Math.floor(canvas.height / 4), canvas.width, 1)
        .data.filter((_, i) => i % 4 === 3)
      return (opacity.filter((value) => value > 250).length * span) / canvas.width
    }, spanS)
  // At least one column of pixels, which is nearly a second wide.
  await expect.poll(() => blipS(600)).toBeGreaterThan(0.6)
  await dragOver(page, 'Azimuth (°)', [0.04, 0.5], [0.06, 0.5])
  await page.keyboard.press('z')
  await expect.poll(async () => (await plottedValues(page, 'Azimuth (°)')).length).toBeLessThan(16)
  await expect.poll(() => blipS(12)).toSatisfy((seconds) => seconds > 0.07 && seconds < 0.3)
  const [first] = await timeTicks(page)
  await page.keyboard.press('.')
  await expect.poll(async () => (await timeTicks(page))[0] > first).toBe(true)
  await page.mouse.wheel(0, 4000)
  await expect.poll(async () => (await timeTicks(page)).at(-1)).toBe('10:00')
})

test('dragging up the spectrogram picks the weaker of two tones', async () => {
  const { page } = await open(
    saveWav(render(THREE, [fixedTone(60, 40, 200), fixedTone(250, 65, -200, 0.3)], { seconds: 20, cn0: 55 })),
  )
  expect(await plottedMean(page, 'Azimuth (°)')).toBeCloseTo(60, 0)
  await dragOver(page, 'Spectrogram', [0.5, 0.85], [0.5, 0.65])
  await expect.poll(() => plottedMean(page, 'Azimuth (°)')).toBeCloseTo(250, 0)
  expect(await plottedMean(page, 'Spectrogram')).toBeCloseTo(800, -0.5)
  await press(page, 'Reset band')
  await expect.poll(() => plottedMean(page, 'Azimuth (°)')).toBeCloseTo(60, 0)
})

test('an exclusion leaves a gap, a note stays text, and both can be undone', async () => {
  const { page } = await open()
  await dragOver(page, 'Azimuth (°)', [30.4 / 120, 0.5], [49.6 / 120, 0.5])
  await page.keyboard.press('x')
  await expect.poll(() => plottedValues(page, 'Elevation (°)')).toHaveLength(100)
  expect(
    (await page.getByRole('img', { name: 'Elevation (°)' }).locator('.line').getAttribute('d')).match(/M/g),
  ).toHaveLength(2)
  await page.keyboard.press('n')
  await type(page, 'Note', '<img src=x> & rain')
  expect(await page.locator('.overlay .note').textContent()).toBe('<img src=x> & rain')
  await page.keyboard.press('Control+z')
  await page.keyboard.press('Control+z')
  await expect.poll(() => plottedValues(page, 'Elevation (°)')).toHaveLength(120)
  expect(await page.locator('.overlay .note').count()).toBe(0)
  await page.keyboard.press('Control+Shift+z')
  await expect.poll(() => plottedValues(page, 'Elevation (°)')).toHaveLength(100)
})

test('a dragged delay pulls the track off the orbit as it moves, and one undo puts it back', async () => {
  const { page } = await open()
  await drop(page, [save('zacube.tle', TLE)])
  expect(await page.getByRole('alert').textContent()).toContain('when the capture began')
  await type(page, 'Start', new Date(startMs).toISOString())
  await page.getByLabel('Residuals').check()
  await expect.poll(() => plottedMean(page, 'El − orbit (°)', 'ml')).toBeCloseTo(0, 1)
  expect((await skyMarks(page, '.orbit')).length).toBeGreaterThan(50)

  const slider = await page.getByLabel('Drag the cable delay of W1').boundingBox()
  await page.mouse.move(slider.x + slider.width / 2, slider.y + 8)
  await page.mouse.down()
  await page.mouse.move(slider.x + 0.6 * slider.width, slider.y + 8, { steps: 8 })
  await expect.poll(() => plottedMean(page, 'El − orbit (°)', 'ml')).toBeGreaterThan(5)
  await page.mouse.up()
  await page.keyboard.press('Control+z')
  await expect.poll(() => plottedMean(page, 'El − orbit (°)', 'ml')).toBeCloseTo(0, 1)
})

test('on crossed loops, which the page cannot locate, a sample of the rows moves with a delay', async () => {
  const station = loopStation(1)
  const samples = renderRays(station, [ray(1, 250, 40, 30)], { seconds: 300, cn0: 50 })
  const { page } = await open(saveWav(samples), save('loops.json', station))
  const azimuths = () => plottedValues(page, 'Azimuth (°)')
  await expect.poll(azimuths).toSatisfy((all) => all.length === 300 && Math.abs(all[20] - 250) < 1)
  await page.getByLabel('Drag the cable delay of E3').evaluate((input) => {
    window.moving = setInterval(() => {
      input.value = input.value === '9' ? 9.1 : 9
      input.dispatchEvent(new Event('input', { bubbles: true }))
    }, 30)
  })
  await expect.poll(azimuths).toSatisfy((all) => all.length > 50 && all.length < 150 && Math.abs(all[20] - 250) > 3)
  await page.evaluate(() => clearInterval(window.moving))
  await expect.poll(azimuths).toSatisfy((all) => all.length === 300 && Math.abs(all[20] - 250) > 3)
})

test('the whole track moves with its delay, and is the service’s own again at rest', async () => {
  const late = stationFile(ell(10), { cableDelayNs: [0, 0, 9] })
  const { page } = await open(saveWav(render(late, [fixedTone(250, 40)], { seconds: 400, cn0: 50 })))
  const azimuths = () => plottedValues(page, 'Azimuth (°)')
  await expect.poll(azimuths).toHaveLength(400)
  const slider = page.getByLabel('Drag the cable delay of W1')
  await slider.evaluate((input) => {
    window.moving = setInterval(() => {
      input.value = input.value === '9' ? 9.1 : 9
      input.dispatchEvent(new Event('input', { bubbles: true }))
    }, 30)
  })
  await expect.poll(azimuths).toSatisfy((all) => all.length === 400 && all.every((deg) => Math.abs(deg - 250) < 1))
  // The page needs no answer to draw a step: it is done once the input's own tasks are.
  const drawsAtOnce = async (input) => {
    const path = () => document.querySelector('.azimuth [data-series=ml] .line').getAttribute('d')
    const before = path()
    input.value = 4
    input.dispatchEvent(new Event('input', { bubbles: true }))
    for (let task = 0; task < 3; task++) await null
    return path() !== before
  }
  await expect.poll(() => slider.evaluate(drawsAtOnce)).toBe(true)
  await expect.poll(async () => (await readout(page)).azimuthDeg).toBeCloseTo(250, 0)
  await page.evaluate(() => clearInterval(window.moving))
  await expect.poll(azimuths).toSatisfy((all) => all.length === 400 && Math.abs(all[20] - 250) < 0.6)
  await page.keyboard.press('Control+z')
  await expect.poll(azimuths).toSatisfy((all) => all.length === 400 && Math.abs(all[20] - 250) > 3)
})

test('estimators are overlaid and compared, and one that does not suit says why', async () => {
  const { page } = await open()
  await page.getByLabel('Compare').selectOption('zc')
  await page.getByLabel('Compare').selectOption('watson-watt')
  await page.getByLabel('Phases').check()
  await expect.poll(() => plottedValues(page, 'Elevation (°)', 'zc')).toHaveLength(120)
  await expect
    .poll(() => page.getByRole('table').textContent())
    .toMatch(/Zero crossing, filtered120 of 1200\.0\d+°–\d+\u00a0ms.*both loops wired/)
  await expect
    .poll(async () => (await plottedValues(page, 'Phase (°)', 'W1 − Ref'))[60])
    .toBeCloseTo(-169.3 * beacon.direction(60.5)[0], -0.7)
})

test("an ambiguous window shows its candidates, and the station's editor warns of it", async () => {
  const sparse = stationFile(ell(30))
  const { page } = await open(
    saveWav(render(sparse, [fixedTone(200, 50)], { seconds: 5, cn0: 50 })),
    save('sparse.json', sparse),
  )
  await expect
    .poll(() => page.getByRole('region', { name: 'At the cursor', exact: true }).textContent())
    .toContain('ambiguous')
  const candidates = [...(await skyMarks(page, '.rivals', 6)), ...(await skyMarks(page, '.marker', 4.5))]
  expect(Math.min(...candidates.map((mark) => errorDeg(mark, unit(200, 50))))).toBeLessThan(1)
  await page.keyboard.press('Control+2')
  await page.getByText('This geometry is ambiguous').waitFor()
})

test('the station editor rewires channels, shows their levels, and every control has a name', async () => {
  const wired = stationFile(ell(10), { channel: [1, 4, 2] })
  const signal = render(wired, [fixedTone(130, 45)], { seconds: 5, cn0: 60 })
  const { page } = await open(saveWav({ ...signal, samples: signal.samples.map((x, i) => (i % 4 === 2 ? 0 : x)) }))
  await page.getByRole('tab', { name: 'Station' }).click()
  await page.getByRole('img', { name: 'Channel 3: silent' }).waitFor()
  await type(page, 'W1 channel', 2)
  await type(page, 'S1 channel', 4)
  await type(page, 'Rotation', 'ten')
  expect(await page.getByRole('alert').textContent()).toBe('Type a number.')
  await type(page, 'Rotation', 10)
  await page.getByRole('tab', { name: 'Replay' }).click()
  await expect.poll(() => plottedMean(page, 'Azimuth (°)')).toBeCloseTo(140, 0.7)

  for (const tab of await page.getByRole('tab').all()) {
    await tab.click()
    const nameless = await page
      .locator('button, input, select')
      .evaluateAll((controls) =>
        controls
          .filter((c) => !(c.ariaLabel || c.labels?.[0]?.textContent || (c.tagName === 'BUTTON' && c.textContent)))
          .map((c) => c.outerHTML),
      )
    expect(nameless).toEqual([])
  }
})

test('the station editor takes units in a frequency, and no site until it is whole', async () => {
  const { page } = await electron()
  const field = (label) => page.getByLabel(label, { exact: true })
  await page.getByRole('tab', { name: 'Station' }).click()
  await type(page, 'Carrier', '14,0991 MHz')
  await expect.poll(() => field('Carrier').inputValue()).toBe('14099100')
  const clear = page.getByRole('button', { name: 'Clear the site' })
  await clear.click()
  await type(page, 'Latitude', 52)
  expect(await clear.count()).toBe(0)
  await type(page, 'Longitude', 4)
  await clear.waitFor()
  expect(await field('Latitude').inputValue()).toBe('52')
})

test('long work can be cancelled and run again', async () => {
  const second = render(THREE, [fixedTone(70, 30)], { seconds: 1, cn0: 50 }).samples
  const samples = new Float32Array(300 * second.length).map((_, i) => second[i % second.length])
  const { page } = await open(saveWav({ samples, channels: 3, rateHz: 4000 }))
  await type(page, 'Hop', 0.002)
  await expect.poll(async () => (await plottedValues(page, 'Azimuth (°)')).length).toBeLessThan(290)
  await press(page, 'Cancel')
  await page.getByText('Run again').waitFor()
  await type(page, 'Hop', 10)
  await expect.poll(() => plottedValues(page, 'Azimuth (°)')).toHaveLength(30)
})

test('the native menu runs commands, and the theme is remembered', async () => {
  const home = newFolder()
  const first = await electron({ home })
  await first.page.getByText('Try a simulated pass').waitFor()
  await nativeKeys('alt+h', 'k')
  await first.page.getByRole('dialog', { name: 'Keys and gestures' }).waitFor()
  await press(first.page, 'Close')
  await press(first.page, 'Dark theme')
  await first.page.waitForTimeout(500)
  await first.kill()
  const { page } = await electron({ home })
  await expect.poll(() => page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe('rgb(18, 22, 29)')
})
