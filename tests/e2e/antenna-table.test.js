import { expect, test } from 'vitest'
import { electron, press } from './support/doors'

test('pasted cells are previewed, and replace nothing until they are taken', async () => {
  const { page } = await electron({})
  await page.getByRole('tab', { name: 'Station' }).click()
  await page.getByRole('button', { name: 'Import a table…' }).waitFor()
  const paste = () =>
    page.evaluate((text) => {
      const clipboardData = new DataTransfer()
      clipboardData.setData('text/plain', text)
      document.body.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }))
    }, 'All in feet\r\nID\tName\tEast\tNorth\tSerial\r\n3\tGate\t-25\t0\t19\r\n1\tHut\t0\t0\t17\r\n2\tPond\t0\t-25\t18\r\n')
  const planned = () => page.locator('.station-top .element title').allTextContents()

  await paste()
  await page.getByRole('dialog').getByText('east, in ft').waitFor()
  expect(await page.getByLabel('Antennas as read').innerText()).toMatch(/Gate\s+3\s+-7.62\s+0/)
  await press(page, 'Cancel')
  expect(await planned()).not.toContain('Gate')

  await paste()
  await press(page, 'Use this table')
  await expect.poll(planned).toEqual(['Gate', 'Hut', 'Pond'])
})
