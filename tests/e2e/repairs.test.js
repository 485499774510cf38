import { join } from 'node:path'
import { expect, test } from 'vitest'
import { newFolder, save, saveWav } from '../support/files'
import { circle } from '../support/signal'
import { carrier, radio, record } from '../support/waves'
import { browser, drop } from './support/doors'

test('a reversed element is named, repaired in one click, and the repair undone', async () => {
  const folder = newFolder()
  const station = radio(circle(6, 0.8))
  const capture = record(station, [[carrier(8, 1500), 75, 35]], { cn0: 55, gains: [1, 1, -1] })
  const { page } = await browser({ folder })
  const shot = (name) => process.env.SCREENSHOTS && page.screenshot({ path: join(process.env.SCREENSHOTS, name) })
  const readout = () => page.getByRole('region', { name: 'At the cursor', exact: true }).textContent()
  const repair = page.getByRole('button', { name: `Repair: ${station.elements[2].name} is reversed` })
  await page.getByText('Try a busy band').waitFor()
  await drop(page, [saveWav(capture, 'ring.wav', folder), save('ring.json', station, folder)])
  await repair.waitFor()
  await expect.poll(readout).toMatch(/ambiguous.*wiring/)
  await shot('fault.png')

  await repair.click()
  await expect.poll(readout).toMatch(/Azimuth(7[45]\.\d).*ok/)
  expect(await repair.count()).toBe(0)
  await shot('repaired.png')

  await page.keyboard.press('Control+z')
  await repair.waitFor()
})
