import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { run } from '../support/cli'
import { newFolder, save, saveWav } from '../support/files'
import { drop, electron, press, type } from './support/doors'
import { cursorText, dragOver, plottedMean, plottedValues, readout, skyMarks, timeTicks } from './support/plots'

function simulate(station, options) {
  const path = join(newFolder(), 'capture.wav')
  const { status, stderr } = run(['simulate', '--station', station, ...options.split(' '), '-o', path])
  if (status !== 0) throw new Error(stderr)
  return path
}

const stationOf = (receiver, places, rest) =>
  save('station.json', {
    version: 1,
    receiver,
    elements: places.map(([eastM, northM], i) => ({ name: `E${i}`, channel: i + 1, eastM, northM })),
    ...rest,
  })

const field = (page, label) => page.getByLabel(label, { exact: true })
const azimuthOf = (page, series) => () => plottedMean(page, 'Azimuth (°)', series)
const band = () =>
  simulate('microphone-square', '--azimuth 60 --elevation 20 --waveform noise --snr 10 --duration 6.5 --rate 16000')

/** Drags between two directions on the sky plot. */
async function dragOverSky(page, from, to) {
  const { x, y, width } = await page.locator('.horizon').boundingBox()
  const pixel = ([azimuthDeg, elevationDeg]) => {
    const [distance, angle] = [(width / 2) * (1 - elevationDeg / 90), (azimuthDeg * Math.PI) / 180]
    return [x + width / 2 + distance * Math.sin(angle), y + width / 2 - distance * Math.cos(angle)]
  }
  await page.mouse.move(...pixel(from))
  await page.mouse.down()
  await page.mouse.move(...pixel(to), { steps: 6 })
  await page.mouse.up()
}

test('a band is found with the defaults, and the app says what it chose', async () => {
  const { page } = await electron({ args: [band()] })
  await expect.poll(azimuthOf(page)).toBeCloseTo(60, 0)
  await expect.poll(() => page.getByLabel('About this analysis').textContent()).toContain('Following a band')
  expect(await field(page, 'Signal').locator('option').allTextContents()).toEqual([
    'Automatic',
    'Tone',
    'Band',
    'Pulses',
  ])
  expect(await field(page, 'Window').inputValue()).toBe('')
  await expect.poll(() => field(page, 'Window').getAttribute('placeholder')).toBe('1')
  // 343 m/s over the cosine of the elevation.
  await expect.poll(() => plottedMean(page, 'Trace vel. (m/s)')).toBeCloseTo(365, -1)
  await expect.poll(() => page.locator('.readout').textContent()).toMatch(/Trace velocity36\d/)

  await page.keyboard.press('Shift+ArrowRight')
  await expect.poll(() => cursorText(page)).toBe('0:06.250')
  await expect.poll(() => page.locator('.readout').textContent()).toContain('short-window')
  await type(page, 'Window', 0.5)
  await expect.poll(() => plottedValues(page, 'Azimuth (°)')).toHaveLength(13)
  await type(page, 'Window', '')
  await expect.poll(() => plottedValues(page, 'Azimuth (°)')).toHaveLength(7)
})

test('a mono capture shows its spectrogram and level with no station, and no bearing', async () => {
  const samples = Float32Array.from(
    { length: 16_000 },
    (_, i) => 0.1 * Math.sin((2 * Math.PI * 3000 * i) / 8000) + 0.002 * (Math.random() - 0.5),
  )
  const { page } = await electron({ args: [saveWav({ samples, channels: 1, rateHz: 8000 })] })
  const strongestHz = () =>
    page.locator('.picture canvas').evaluate((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(canvas.width >> 1, 0, 1, canvas.height)
      const opacity = data.filter((_, i) => i % 4 === 3)
      return 4000 * (1 - opacity.indexOf(Math.max(...opacity)) / canvas.height)
    })
  await expect.poll(strongestHz).toBeCloseTo(3000, -2.3)
  await expect
    .poll(() => page.locator('.channel-row').allTextContents())
    .toEqual([expect.stringMatching(/^Channel 1.*−2[03].dB/)])
  expect(await page.locator('.readout').count()).toBe(0)
  expect(await field(page, 'Sound').locator('option').allTextContents()).toEqual(['No sound', 'Listen to 1'])
})

test('two sources have two colours, the same in every plot, the readout and a figure', async () => {
  const { page, saveAs } = await electron({
    args: [
      simulate('hermanus-7', '--azimuth 70 --elevation 35 --waveform am --also 110:35:0:-2:am --cn0 55 --duration 6'),
    ],
  })
  await field(page, 'Sources').selectOption('2')
  await expect.poll(azimuthOf(page, 'ml 1')).toBeCloseTo(70, 0)
  await expect.poll(azimuthOf(page, 'ml 2')).toBeCloseTo(110, 0)
  const coloursOf = (selector, property) =>
    page.locator(selector).evaluateAll((all, name) => all.map((one) => getComputedStyle(one)[name]), property)
  const colours = await coloursOf('.readout', 'borderLeftColor')
  expect(new Set(colours).size).toBe(2)
  // The sky, the spectrogram, both angles and the strength.
  for (const [i, colour] of colours.entries())
    expect(await coloursOf(`[data-series="ml ${i + 1}"]`, 'stroke')).toEqual(Array(5).fill(colour))

  await type(page, 'Azimuths', '30 to 150')
  const path = join(newFolder(), 'two.svg')
  await press(page, 'Export…')
  await page.getByText('Figure (SVG)').click()
  await press(page, 'Choose a file…')
  await saveAs('Export the track', path)
  await page.getByText('Exported two.svg').waitFor()
  const figure = readFileSync(path, 'utf8')
  const marks = [...figure.matchAll(/data-series="(ml \d)" fill="none" stroke="(#\w+)"/g)]
  expect(new Set(marks.map(([, name, colour]) => `${name} ${colour}`))).toEqual(
    new Set(['ml 1 #0072b2', 'ml 2 #d55e00']),
  )
  expect(figure).toContain('class="sector"')
})

test('a dragged sector picks the weaker source, and is one step to undo or clear', async () => {
  const { page } = await electron({
    args: [simulate('hermanus-7', '--azimuth 200 --elevation 50 --also 10:30:150:-6 --cn0 55 --duration 6')],
  })
  await expect.poll(azimuthOf(page)).toBeCloseTo(200, 0)
  await press(page, 'Draw sector')
  await dragOverSky(page, [40, 10], [330, 55])
  await expect.poll(azimuthOf(page)).toBeCloseTo(10, 0)
  expect(await field(page, 'Azimuths').inputValue()).toMatch(/^3(29|30|31) to (39|40|41)$/)
  expect(await field(page, 'Elevations').inputValue()).toMatch(/^(9|10|11) to 5[456]$/)
  const isShaded = (x, y) =>
    page.locator('.sector .outside').evaluate(
      (path, at) => {
        const radius = path.getBBox().width / 2
        return path.isPointInFill(
          Object.assign(path.ownerSVGElement.createSVGPoint(), { x: at[0] * radius, y: at[1] * radius }),
        )
      },
      [x, y],
    )
  expect([await isShaded(0, -0.6), await isShaded(0, 0.6)]).toEqual([false, true])

  // A plain drag moves the cursor again.
  const [{ azimuthDeg, elevationDeg }] = await skyMarks(page)
  await dragOverSky(page, [100, 40], [azimuthDeg, elevationDeg])
  expect(await cursorText(page)).toMatch(/\.500$/)
  await page.keyboard.press('Control+z')
  await expect.poll(azimuthOf(page)).toBeCloseTo(200, 0)
  expect(await page.locator('.sector').count()).toBe(0)

  await page.keyboard.down('Shift')
  await dragOverSky(page, [330, 10], [40, 55])
  await page.keyboard.up('Shift')
  await expect.poll(azimuthOf(page)).toBeCloseTo(10, 0)
  await press(page, 'Clear sector')
  await expect.poll(azimuthOf(page)).toBeCloseTo(200, 0)
})

test("a station's sector turns a straight array's cone into a bearing", async () => {
  const receiver = { carrierHz: 1500, searchHalfWidthHz: 1200, localOscillatorHz: 0, sampling: 'real' }
  const line = stationOf(
    receiver,
    [0, 0.05, 0.1, 0.15].map((eastM) => [eastM, 0]),
    { waveSpeedMps: 343 },
  )
  const { page } = await electron({
    args: [simulate(line, '--azimuth 40 --elevation 0 --waveform noise --snr 10 --duration 4 --rate 8000')],
  })
  await expect.poll(() => plottedMean(page, 'Cone angle (°)')).toBeCloseTo(50, 0)
  await page.getByRole('tab', { name: 'Station' }).click()
  await type(page, 'Azimuths', 'north')
  await expect.poll(() => page.getByRole('alert').textContent()).toContain('Type two angles')
  await type(page, 'Azimuths', '-90:90')
  await type(page, 'Elevations', '0-0')
  await page.getByRole('tab', { name: 'Replay' }).click()
  await expect.poll(azimuthOf(page)).toBeCloseTo(40, 0)
  expect((await readout(page)).azimuthDeg).toBeCloseTo(40, 0)
  await expect.poll(() => field(page, 'Azimuths').getAttribute('placeholder')).toBe('station: -90 to 90')
})

test('a capture of 0.8 ms at 100 MS/s opens after one with a typed window', async () => {
  const receiver = { carrierHz: 1e9, searchHalfWidthHz: 4e7, localOscillatorHz: 1e9, sampling: 'iq' }
  const fast = stationOf(receiver, [
    [0, 0],
    [0.12, 0],
    [0, 0.12],
  ])
  const brief = simulate(
    fast,
    '--azimuth 200 --elevation 30 --waveform noise --snr 5 --duration 0.0008 --rate 100000000',
  )
  const { page } = await electron({ args: [band()] })
  await type(page, 'Window', 2)
  await expect.poll(() => plottedValues(page, 'Azimuth (°)')).toHaveLength(4)
  await drop(page, [brief])
  await expect.poll(async () => (await readout(page)).azimuthDeg).toBeCloseTo(200, 0)
  await expect.poll(() => field(page, 'Window').getAttribute('placeholder')).toBe('0.0008')
  expect((await timeTicks(page)).at(-1)).toBe('0.8\u00a0ms')
  expect(await field(page, 'Sound').locator('option').allTextContents()).toContain('Beam on the source')

  await type(page, 'Window', 0.0001)
  await expect.poll(() => plottedValues(page, 'Azimuth (°)')).toHaveLength(8)
  await dragOver(page, 'Azimuth (°)', [0.28, 0.5], [0.47, 0.5])
  await press(page, 'Exclude')
  await expect.poll(() => plottedValues(page, 'Azimuth (°)')).toHaveLength(6)
})
