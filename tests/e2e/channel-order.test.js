// Channel k of the file is input k of the source, through real sound servers.
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import wavefile from 'wavefile'
import { run } from '../support/cli'
import { newFolder, save } from '../support/files'
import { startSoundServer } from './support/sound-servers'

const INPUTS = {
  pro: Array.from({ length: 8 }, (_, k) => `aux${k}`),
  late: ['aux4', 'aux5', 'aux6'],
  quad: ['front-left', 'front-right', 'rear-left', 'rear-right'],
  odd: ['lfe', 'rear-center', 'front-right', 'side-left', 'front-left'],
}

describe.each(['PulseAudio', 'PipeWire'])('%s', (kind) => {
  let server
  beforeAll(async () => {
    server = await startSoundServer(kind)
    for (const [sink, names] of Object.entries(INPUTS)) {
      await server.addSink(sink, names)
      const pcm = Float32Array.from({ length: 48_000 * names.length }, (_, i) => (1 + (i % names.length)) / 16)
      server.play(sink, names, save('pcm', Buffer.from(pcm.buffer)))
    }
  }, 180_000)
  afterAll(() => server.stop())

  function record(device, channels) {
    const path = join(newFolder(), 'take.wav')
    const args = [
      '--device',
      device,
      '--channels',
      channels,
      '--rate',
      48_000,
      '--format',
      'f32',
      '--duration',
      0.3,
      '-o',
      path,
    ]
    return { path, ...run(['record', ...args], { env: server.env }) }
  }

  test.each([
    ['pulse:pro.monitor', 8],
    ['pulse:pro.monitor', 3],
    ['pulse:late.monitor', 3],
    ['pulse:quad.monitor', 4],
    ['pulse:quad.monitor', 1],
    ['pulse:odd.monitor', 4],
    ['audify:PulseAudio/Monitor of pro', 6],
  ])('%s gives its first %i inputs in order', async (device, channels) => {
    // A player that has not started, or is starved, gives silence. Only then is the recording made again.
    let peaks
    const isHeard = () => {
      const { path, status, stderr } = record(device, channels)
      expect(status, stderr).toBe(0)
      const samples = new Float32Array(Uint8Array.from(new wavefile.WaveFile(readFileSync(path)).data.samples).buffer)
      peaks = Array(channels).fill(0)
      for (const [i, sample] of samples.entries()) peaks[i % channels] = Math.max(peaks[i % channels], sample)
      return samples.at(-1) !== 0 || samples.at(-channels) !== 0
    }
    await expect.poll(isHeard, { timeout: 60_000 }).toBe(true)
    expect(peaks).toEqual(peaks.map((_, k) => (k + 1) / 16))
  })

  test.runIf(kind === 'PipeWire').each([
    ['twins', ['front-left', 'front-right', 'front-left', 'front-right']],
    ['mixed', ['lfe', 'aux3', 'front-right', 'side-left']],
  ])('%s, whose names it cannot keep in order, is refused', async (sink, names) => {
    await server.addSink(sink, names)
    const { path, stderr } = record(`pulse:${sink}.monitor`, 4)
    expect([stderr, existsSync(path)]).toEqual([expect.stringContaining('cannot keep the inputs'), false])
  })
})
