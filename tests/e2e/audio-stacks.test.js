// Recording through real ALSA and PulseAudio, with a different signal on every channel, read back by other programs.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { CLI, run } from '../support/cli'
import { newFolder, save } from '../support/files'

const newPath = () => join(newFolder(), 'take.wav')
const output = (program, args, options) =>
  execFileSync(program, args, { maxBuffer: 2 ** 28, stdio: ['pipe', 'pipe', 'ignore'], ...options })
const bySox = (path) => output('sox', [path, '-t', 'raw', '-'])
/** Every sample differs from its neighbours in time and across channels, and none is zero. */
const pattern = (channels, frames) =>
  Buffer.from(Int16Array.from({ length: channels * frames }, (_, i) => 1 + ((i * 7919) % 30_011)).buffer)

describe('ALSA', () => {
  const pcm = pattern(7, 48_000 * 3)
  const config = save(
    'alsa.conf',
    `pcm.array { type file; slave.pcm { type null }; file /dev/null; infile "${save('pcm', pcm)}"; format raw }
    pcm.pair { type multi; slaves.a { pcm { type null }; channels 2 }; bindings.0 { slave a; channel 0 }; bindings.1 { slave a; channel 1 } }`,
  )
  const env = { ...process.env, ALSA_CONFIG_PATH: config }

  test.each([
    ['s16', 's16le', 2],
    ['s24', 's24le', 3],
    ['s32', 's32le', 4],
  ])('gives seven channels of %s bit for bit to sox, ffmpeg and libsndfile', (format, codec, bytes) => {
    const path = newPath()
    expect(
      run(
        [
          'record',
          '--device',
          'alsa:array',
          '--channels',
          7,
          '--rate',
          48_000,
          '--format',
          format,
          '--duration',
          1,
          '-s',
          'hermanus-7',
          '-o',
          path,
        ],
        { env },
      ).status,
    ).toBe(0)
    const expected = pcm.subarray(0, 48_000 * 7 * bytes)
    expect(bySox(path).equals(expected)).toBe(true)
    expect(output('ffmpeg', ['-i', path, '-f', codec, '-']).equals(expected)).toBe(true)
    output('sndfile-convert', [`-pcm${8 * bytes}`, path, `${path}.raw`])
    expect(readFileSync(`${path}.raw`).equals(expected)).toBe(true)
  })

  test('refuses more channels than the device has, with what it has', () => {
    expect(
      run(['record', '--device', 'alsa:pair', '--channels', 7, '--rate', 48_000, '-o', newPath()], { env }).stderr,
    ).toContain('It offers 2 channels')
  })
})

describe('PulseAudio', () => {
  const home = newFolder()
  const env = { ...process.env, HOME: home, XDG_RUNTIME_DIR: home, PULSE_SERVER: `unix:${home}/socket` }
  const pactl = (...args) => String(output('pactl', args, { env })).trim()
  const addSink = (name, channels) =>
    pactl(
      'load-module',
      'module-null-sink',
      `sink_name=${name}`,
      `sink_properties=device.description=${name}`,
      `channels=${channels}`,
      'rate=48000',
      'format=s16le',
      'norewinds=1',
    )
  let daemon
  beforeAll(async () => {
    daemon = spawn(
      'pulseaudio',
      ['-n', '--exit-idle-time=-1', '-L', `module-native-protocol-unix auth-anonymous=1 socket=${home}/socket`],
      { env, stdio: 'ignore' },
    )
    await vi.waitUntil(() => existsSync(`${home}/socket`), { timeout: 30_000 })
    addSink('seven', 7)
    addSink('four', 4)
  })
  afterAll(() => daemon.kill())

  /** Starts a recording, and waits until samples flow. */
  async function begin(device, channels) {
    const path = newPath()
    const child = spawn(
      process.execPath,
      [CLI, 'record', '--device', device, '--channels', channels, '--rate', '48000', '-o', path],
      { env },
    )
    let stderr = ''
    child.stderr.on('data', (text) => (stderr += text))
    const ended = once(child, 'close').then(([status]) => ({ status, stderr }))
    await expect.poll(() => existsSync(path) || stderr).toBe(true)
    return { path, child, ended }
  }

  test.each([
    ['pulse:seven.monitor', 'seven', 7],
    ['audify:PulseAudio/Monitor of four', 'four', 4],
  ])('%s is listed, and keeps its channels apart, bit for bit', async (device, sink, channels) => {
    expect(JSON.parse(run(['devices', '--json'], { env }).stdout)).toContainEqual(
      expect.objectContaining({ id: device, channels }),
    )
    const { path, child, ended } = await begin(device, channels)
    const pcm = pattern(channels, 24_000)
    // Silence on both sides, since a sink may rewrite what surrounds a stream's start and end.
    const padded = Buffer.concat([Buffer.alloc(96_000 * channels), pcm, Buffer.alloc(96_000 * channels)])
    output(
      'pacat',
      [
        `--device=${sink}`,
        `--channels=${channels}`,
        '--rate=48000',
        '--format=s16le',
        '--no-remix',
        '--no-remap',
        '--raw',
      ],
      { env, input: padded },
    )
    child.kill('SIGINT')
    expect((await ended).status).toBe(0)
    expect(bySox(path).indexOf(pcm) % (2 * channels)).toBe(0)
  })

  test.each(['pulse:four.monitor', 'audify:PulseAudio/Monitor of four'])(
    '%s refuses a rate that it would have to convert to',
    (device) => {
      expect(
        run(['record', '--device', device, '--channels', 4, '--rate', 22_000, '-o', newPath()], { env }).stderr,
      ).toMatch(/It offers 4 channels.* at 48000 Hz/)
    },
  )

  test('a source that disappears ends the recording, rather than another taking its place', async () => {
    const module = addSink('brief', 2)
    const { path, ended } = await begin('pulse:brief.monitor', 2)
    pactl('unload-module', module)
    expect(await ended).toMatchObject({ status: 1, stderr: expect.stringContaining('Check that it is plugged in') })
    expect(bySox(path).length).toBeGreaterThan(0)
  })
})
