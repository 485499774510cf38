import { expect, test } from 'vitest'
import { save, saveWav } from '../support/files'
import { loopStation, ray, renderRays } from '../support/loops'
import { electron } from './support/doors'
import { plottedMean } from './support/plots'

test('crossed loops offer the two rays apart, with the Faraday rotation and its rate', async () => {
  const station = loopStation(3)
  const capture = renderRays(station, [ray(1, 70, 52, 20.4), ray(-1, 70, 48, 19.6)], { seconds: 20, cn0: 42 })
  const { page } = await electron({ args: [saveWav(capture), save('loops.json', station)] })
  const modes = page.getByLabel('Follow the two rays apart')
  await modes.check()
  await expect.poll(() => plottedMean(page, 'Elevation (°)', 'ml clockwise')).toBeCloseTo(52, 0)
  await expect.poll(() => plottedMean(page, 'Elevation (°)', 'ml anticlockwise')).toBeCloseTo(48, 0)
  await expect.poll(() => plottedMean(page, 'Faraday rate (°/s)', 'Faraday')).toBeCloseTo(144, -1)
  await expect
    .poll(() => page.getByLabel('At the cursor').first().textContent())
    .toMatch(/Clockwise.*Anticlockwise.*14\d/)

  await modes.uncheck()
  await expect.poll(() => page.getByLabel('Faraday (turns)').count()).toBe(0)
})
