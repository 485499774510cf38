import { expect, onTestFinished, test } from 'vitest'
import { save } from '../support/files'
import { electron, press } from './support/doors'
import { startSoundServer } from './support/sound-servers'

test('the wiring test names the element on the input that is fed', async () => {
  const names = Array.from({ length: 8 }, (_, k) => `aux${k}`)
  const server = await startSoundServer('PipeWire')
  onTestFinished(server.stop)
  await server.addSink('card', names)
  const { page } = await electron({ env: server.settings })
  await page.getByRole('tab', { name: 'Record' }).click()
  await page.getByLabel('Input device').selectOption('pulse:card.monitor')
  await press(page, 'Test wiring')
  await page.getByText('Feed or tap one antenna').waitFor()
  const pcm = Float32Array.from({ length: 8 * 48_000 }, (_, i) => (i % 8 === 1 ? 0.25 * Math.sin(i / 80) : 0))
  server.play('card', names, save('pcm', Buffer.from(pcm.buffer)))
  await page.getByText('It is on channel 2.').waitFor()
  const panel = page.getByRole('region', { name: 'Wiring test' })
  const element = await panel.locator('li .clipped').nth(1).textContent()
  await expect.poll(() => panel.getByRole('status').textContent()).toContain(`${element} answered`)
  await press(page, 'End wiring test')
  await page.getByRole('img', { name: /Channel 2: −\d+ dB/ }).waitFor()
})
