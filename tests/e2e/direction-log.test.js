import { expect, test } from 'vitest'
import { logOf, recordCoupled, ringCoupling } from '../support/coupled'
import { save, saveWav } from '../support/files'
import { carrier, radio } from '../support/waves'
import { drop, electron, press } from './support/doors'
import { plottedMean, plottedValues } from './support/plots'

const capture = (seconds, at) =>
  saveWav(recordCoupled(radio(), ringCoupling(5), carrier(seconds, 1200), at, { cn0: 55 }))

test('a walk is solved, its errors are plotted, and it corrects the next capture', async () => {
  const { page, pick } = await electron({ args: [capture(36, (t) => [10 * t, 2]), save('ring.json', radio())] })
  await page.getByRole('tab', { name: 'Calibrate' }).click()
  await page.getByLabel('From a walk around').check()
  await press(page, 'Choose a log…')
  await pick(
    'Open a direction log',
    save(
      'walk.csv',
      logOf('time_s,azimuth_deg,elevation_deg', 36, (s) => `${s},${10 * s},2`),
    ),
  )
  await press(page, 'Solve')
  await expect.poll(() => page.getByRole('table', { name: 'Solved feeds' }).textContent()).toContain('12.0 dB')
  const worstDeg = async (label) => Math.max(...(await plottedValues(page, label, 'Error')).map(Math.abs))
  await expect.poll(() => worstDeg('Error before')).toBeGreaterThan(1)
  expect(await worstDeg('Error after')).toBeLessThan(0.3)
  await press(page, 'Use this calibration')
  await page.getByRole('tab', { name: 'Replay' }).click()
  await drop(page, [capture(4, () => [75, 40])])
  await expect.poll(() => plottedMean(page, 'Azimuth (°)')).toBeCloseTo(75, 0.3)
})
