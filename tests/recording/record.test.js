import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync, existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import wavefile from 'wavefile'
import { toStation } from '../../main/formats/station/station-file'
import { openCapture } from '../../main/library/captures'
import { createRecorder } from '../../main/recording/recorder'
import { passSlots } from '../../main/recording/schedule'
import { CLI, run, runCsv } from '../support/cli'
import { newFolder, pcm16, save } from '../support/files'
import { ORBIT, START_MS } from '../support/orbit'
import { ell, fixedTone, render, stationFile } from '../support/signal'

const station = stationFile(ell(10), { cableDelayNs: [0, 14, 3], name: ['Ref', 'S <&> é', 'W'] })
const PCM = pcm16(render(station, [fixedTone(77, 38)], { seconds: 4 }).samples)
const SHAPE = ['--channels', '3', '--rate', '4000']
const newPath = () => join(newFolder(), 'take.wav')
/** The samples as an outside reader finds them, by the header alone. */
const samplesOf = (path) => Buffer.from(new wavefile.WaveFile(readFileSync(path)).data.samples)

test('a recording holds its samples bit for bit, and opens with no questions asked', () => {
  const [path, beforeMs] = [newPath(), Date.now()]
  const args = [
    'record',
    '--device',
    'stdin',
    ...SHAPE,
    '--station',
    save('s.json', station),
    '--duration',
    3,
    '-o',
    path,
  ]
  expect(run(args, { input: PCM }).status).toBe(0)
  expect(samplesOf(path).equals(PCM.subarray(0, 3 * 4000 * 6))).toBe(true)
  expect(new wavefile.WaveFile(readFileSync(path)).bext.originator).toContain('Skybearing')
  expect(openCapture([path]).summary.metadata.channelNames.names).toEqual(['Ref', 'S <&> é', 'W'])
  const [row] = runCsv(['analyze', path])
  expect(Number(row.azimuth_deg)).toBeCloseTo(77, 1)
  expect(Math.abs(Date.parse(row.utc) - beforeMs)).toBeLessThan(60_000)

  expect(run(args, { input: PCM }).stderr).toContain('never overwrites')
  expect(samplesOf(path)).toHaveLength(3 * 4000 * 6)
})

test('a version 1 recording opens whole', () => {
  expect(openCapture(['tests/fixtures/recording-v1.wav']).summary).toMatchObject({
    frames: 400,
    warnings: [expect.stringContaining('overrun')],
    metadata: {
      start: { ms: Date.parse('2015-03-29T20:40:02.250Z'), isZoneStated: true },
      station: JSON.parse(readFileSync('tests/fixtures/station-v1.json', 'utf8')),
      channelNames: { names: ['Ref', 'S1', 'Channel 3', 'W1'] },
      overruns: [{ frame: 200, lostS: 0.25 }],
    },
  })
})

test.each(['SIGKILL', 'SIGINT'])('%s leaves a valid file with all that had arrived', async (signal) => {
  const path = newPath()
  const child = spawn(process.execPath, [CLI, 'record', '--device', 'stdin', ...SHAPE, '-o', path])
  child.stdin.write(Buffer.concat([PCM, Buffer.alloc(3)]))
  await expect.poll(() => existsSync(path) && samplesOf(path).length, { timeout: 30_000 }).toBe(PCM.length)
  child.kill(signal)
  const [code] = await once(child, 'exit')
  expect(code).toBe(signal === 'SIGINT' ? 0 : null)
  expect(samplesOf(path).equals(PCM)).toBe(true)
})

describe.runIf(process.platform === 'linux')('on Linux', () => {
  test('a disk that takes no more ends the recording with the reason, and whole frames', () => {
    const path = newPath()
    const limited = [
      '-c',
      'ulimit -f 64; exec "$@"',
      'bash',
      process.execPath,
      CLI,
      'record',
      '--device',
      'stdin',
      ...SHAPE,
      '-o',
      path,
    ]
    const { status, stderr } = spawnSync('bash', limited, { input: PCM, encoding: 'utf8' })
    expect(status).toBe(1)
    expect(stderr).toMatch(/error: .*take\.wav: the file grew past what this disk allows/)
    const kept = samplesOf(path)
    expect([kept.length > 40_000, kept.length % 6, kept.equals(PCM.subarray(0, kept.length))]).toEqual([true, 0, true])
  })

  /** Records through a script that stands in for arecord, since no virtual device overruns or lacks a rate. */
  function throughArecord(script, ...options) {
    const helper = save('arecord', `#!/bin/sh\nPATH=/bin:/usr/bin\n${script}`)
    chmodSync(helper, 0o755)
    const path = newPath()
    return {
      path,
      ...run(['record', '--device', 'alsa:hw:1', ...SHAPE, ...options, '-o', path], { env: { PATH: dirname(helper) } }),
    }
  }

  test("ALSA's overruns are marked, and an unplugged card keeps what it gave", { tags: 'slow' }, () => {
    const pcm = save('pcm', PCM)
    const { path, status, stderr } = throughArecord(`echo '  rate         : 4000' >&2; cat ${pcm}; sleep 1
      echo 'overrun!!! (at least 250.000 ms long)' >&2; sleep 1; cat ${pcm}
      echo 'arecord: pcm_read:2221: read error: No such device' >&2; exit 1`)
    expect(status).toBe(1)
    expect(stderr).toMatch(/with 1 overrun\.\nerror: alsa:hw:1 stopped delivering \(read error: No such device\)/)
    expect(openCapture([path]).summary).toMatchObject({
      frames: 32_000,
      metadata: { overruns: [{ frame: 16_000, lostS: 0.25 }] },
    })
    expect(new wavefile.WaveFile(readFileSync(path)).listCuePoints()).toMatchObject([{ dwSampleOffset: 16_000 }])
  })

  describe('a timed recording', () => {
    const at = (seconds) => ['--at', new Date(Date.now() + 4000).toISOString(), '--duration', seconds]
    const pcm = save('pcm', PCM)
    const UNPLUG = "echo 'arecord: pcm_read:2221: read error: No such device' >&2; exit 1"

    test('goes on in a second file when the card comes back', { tags: 'slow' }, () => {
      const { path, status, stderr } = throughArecord(
        `echo >> $0.runs; runs=$(wc -l < $0.runs)
        [ $runs = 2 ] && { ${UNPLUG}; }
        echo '  rate : 4000' >&2
        [ $runs = 1 ] && { sleep 5.2; head -c 24000 ${pcm}; ${UNPLUG}; }
        sleep 2; while cat ${pcm}; do :; done`,
        ...at(60),
      )
      expect(status).toBe(0)
      expect(stderr).toMatch(/stopped delivering.*tried again.*\n.*is back/)
      expect(samplesOf(path).equals(PCM.subarray(0, 24_000))).toBe(true)
      const rest = samplesOf(path.replace('.wav', '-2.wav'))
      expect(rest.subarray(0, PCM.length).equals(PCM)).toBe(true)
      expect(rest.length / 24_000).toBeLessThan(58)
    })

    test('fails with the cause if the card is still gone at its end', { tags: 'slow' }, () => {
      const { path, status, stderr } = throughArecord(
        `[ -e $0.ran ] || echo '  rate : 4000' >&2; touch $0.ran; ${UNPLUG}`,
        ...at(0.5),
      )
      expect([status, existsSync(path)]).toEqual([1, false])
      expect(stderr).toMatch(/error: alsa:hw:1 .*No such device/)
    })
  })

  test('a card that gives all its inputs or none is opened whole, and the first are kept', () => {
    const wide = save('pcm', Buffer.from(Int16Array.from({ length: 8 * 4000 }, (_, i) => 1 + (i % 8)).buffer))
    const { path } = throughArecord(
      `printf 'FORMAT:  S16_LE\\nCHANNELS: 8\\nRATE: 4000\\n' >&2; [ $2 = --channels=8 ] || exit 1
      echo '  rate : 4000' >&2; while cat ${wide}; do :; done`,
      '--duration',
      1,
    )
    expect(samplesOf(path).equals(Buffer.alloc(24_000, Uint8Array.of(1, 0, 2, 0, 3, 0)))).toBe(true)
  })

  test.each(['PulseAudio', 'PipeWire'])('an ALSA name that leads to %s is refused', (server) => {
    const { path, stderr } = throughArecord(
      `printf 'ALSA <-> ${server} PCM I/O Plugin\\n  rate : 4000\\n' >&2; cat ${save('pcm', PCM)}`,
    )
    expect([stderr, existsSync(path)]).toEqual([expect.stringContaining(`leads to ${server}`), false])
  })

  test('a card that settles for another rate is refused with what it offers, and no file is left', () => {
    const { path, stderr } = throughArecord(
      `printf 'FORMAT:  S16_LE S32_LE\\nCHANNELS: [2 8]\\nRATE: [4100 96000]\\n  rate : 4100\\n' >&2; cat ${save('pcm', PCM)}`,
    )
    expect(stderr).toContain('It offers 2 to 8 channels of s16, s32 at 4100 to 96000 Hz')
    expect(existsSync(path)).toBe(false)
  })

  test.each([
    ['alsa:hw:1', 'alsa-utils'],
    ['pulse:x', 'pulseaudio-utils'],
  ])('%s names the package of its missing helper', (device, name) => {
    expect(
      run(['record', '--device', device, ...SHAPE, '-o', newPath()], { env: { PATH: newFolder() } }).stderr,
    ).toContain(`Install the package ${name}`)
  })
})

test('the simulated device starts at the time set, and is labelled', { tags: 'slow' }, () => {
  const [path, startMs] = [newPath(), Date.now() + 4000]
  run([
    'record',
    '--device',
    'simulated',
    ...SHAPE,
    '--format',
    's24',
    '-s',
    'hermanus',
    '--at',
    new Date(startMs).toISOString(),
    '--duration',
    1,
    '-o',
    path,
  ])
  const { frames, metadata } = openCapture([path]).summary
  expect({ frames, isSimulated: metadata.isSimulated }).toEqual({ frames: 4000, isSimulated: true })
  expect(metadata.start.ms).toBeGreaterThanOrEqual(startMs)
  expect(runCsv(['analyze', path])[0].status).toBe('ok')
})

test('passes are recorded one after another, with nothing kept in between', { tags: 'slow' }, async () => {
  const startMs = Date.now() + 500
  const slots = [0, 2000].map((laterMs) => ({ path: newPath(), startMs: startMs + laterMs, durationS: 0.5 }))
  const input = { device: 'simulated', channels: 3, sampleRateHz: 4000, encoding: 's16' }
  const failure = await new Promise((closed) => {
    const ignore = () => {}
    const events = { frames: ignore, warn: ignore, finished: ignore, idle: () => recorder.close(), closed }
    const recorder = createRecorder(input, events)
    recorder.schedule(slots)
    recorder.open().catch(closed)
  })
  expect(failure).toBeUndefined()
  for (const slot of slots) {
    const { frames, metadata } = openCapture([slot.path]).summary
    expect(frames).toBe(2000)
    expect(metadata.start.ms).toBeGreaterThanOrEqual(slot.startMs - 1)
  }
})

test('each pass gets a file of its own, named for its time', () => {
  const slots = passSlots('passes', toStation(station), ORBIT, 30, 48, START_MS)
  expect(slots[0].path).toMatch(/^passes.20150329T204\d{3}Z_ZACUBE-1_TSHEPISOSAT\.wav$/)
  expect(slots[0].durationS).toBeCloseTo(245, -1.3)
  expect(new Set(slots.map(({ path }) => path)).size).toBe(slots.length)
})
