// The path that Windows and macOS take, with a stand-in for the native module.
import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import wavefile from 'wavefile'
import { CLI } from '../support/cli'
import { newFolder, save } from '../support/files'

/** Records from a card that gives 1000 frames, with input k at 0x0k0201 in 24 bits, and then does `ending`. */
function recordUntil(ending) {
  const folder = newFolder()
  cpSync(dirname(CLI), join(folder, 'main'), { recursive: true })
  mkdirSync(join(folder, 'node_modules'))
  const standIn = `exports.RtAudio = class {
    getDevices = () => [{ id: 9, name: 'Card', inputChannels: 4, sampleRates: [8000], preferredSampleRate: 8000 }]
    openStream(_, { nChannels }, format, rate, frames, name, onInput, onOutput, flags, onError) {
      if (format !== 8) throw new Error('Only 32 bits are available')
      const samples = Int32Array.from({ length: 1000 * nChannels }, (_, i) => 0x020100 + ((1 + (i % nChannels)) << 24))
      this.start = () => setImmediate(() => { onInput(Buffer.from(samples.buffer)); ${ending} })
    }
  }`
  save('audify.js', standIn, join(folder, 'node_modules'))
  const asMac = save('mac.cjs', "Object.defineProperty(process, 'platform', { value: 'darwin' })")
  const path = join(folder, 'take.wav')
  const options = '--device audify:CoreAudio/Card --channels 2 --rate 8000 --format s24'.split(' ')
  const args = ['-r', asMac, join(folder, 'main/cli.js'), 'record', ...options, '-o', path]
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' })
  return { status, stderr, samples: Buffer.from(new wavefile.WaveFile(readFileSync(path)).data.samples) }
}

test.each([
  ['a native crash', "process.kill(process.pid, 'SIGSEGV')", 'audify crashed'],
  ["the driver's error", "onError(1, 'only a warning'); onError(5, 'unplugged')", '(unplugged)'],
])('%s is named, and the 24-bit samples before it are kept', (_, ending, cause) => {
  const { status, stderr, samples } = recordUntil(ending)
  expect([status, stderr]).toEqual([1, expect.stringContaining(cause)])
  expect(samples.equals(Buffer.alloc(6000, Uint8Array.of(1, 2, 1, 1, 2, 2)))).toBe(true)
})
