import { readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { run, runCsv } from '../support/cli'
import { newFolder, save, saveWav } from '../support/files'
import { ell, fixedTone, render, stationFile } from '../support/signal'

const THREE = stationFile(ell(10))
const signal = render(THREE, [fixedTone(359.99999, 55, 20)], { seconds: 3, cn0: 90 })
const capture = saveWav(signal)
const HEADER =
  'time_s,utc,source,status,azimuth_deg,elevation_deg,azimuth_sd_deg,elevation_sd_deg,frequency_hz,cn0_dbhz,flags'

test('prints the track as CSV, and writes the same with -o', () => {
  const args = ['analyze', capture, '--station', 'hermanus', '--start-time', '2015-03-27T10:06:04+02:00']
  const { stdout, stderr } = run(args)
  expect(stderr).toMatch(/^note: [^\n]* is not calibrated\.[^\n]*\n$/)
  expect(stdout.split('\n')[0]).toBe(HEADER)
  expect(runCsv(args)[1]).toMatchObject({
    time_s: '1.5',
    utc: '2015-03-27T08:06:05.500Z',
    source: '1',
    status: 'ok',
    frequency_hz: '14099020',
  })
  const output = join(newFolder(), 'track.csv')
  expect(run([...args, '-o', output]).stdout).toBe('')
  expect(readFileSync(output, 'utf8')).toBe(stdout)
})

test('a long capture goes through the worker threads, in order', () => {
  const second = render(THREE, [fixedTone(200, 40)], { seconds: 1, rateHz: 48_000 }).samples
  const samples = new Float32Array(60 * second.length)
  for (let i = 0; i < 60; i++) if (i !== 41) samples.set(second, i * second.length)
  const rows = runCsv(['analyze', saveWav({ samples, channels: 3, rateHz: 48_000 }), '--station', 'hermanus'])
  expect(rows.map((row) => Number(row.time_s))).toEqual(Array.from({ length: 60 }, (_, i) => i + 0.5))
  expect(rows.filter((row) => Math.abs(row.azimuth_deg - 200) > 0.1).map((row) => row.time_s)).toEqual(['41.5'])
})

test('a JSON track replaces another track, and no other JSON', { tags: 'slow' }, () => {
  const exportTo = (path) => run(['analyze', capture, '-s', 'hermanus', '-o', path])
  for (const [bytes, cause] of [
    [Buffer.from(JSON.stringify(THREE)), 'it is a station file'],
    [Buffer.from(`\ufeff${JSON.stringify(THREE)},`, 'utf16le'), 'it is a station file'],
    [Buffer.from('[1, 2]'), 'it is other JSON'],
  ]) {
    const path = save('other.json', bytes)
    expect(exportTo(path)).toMatchObject({ status: 1, stderr: expect.stringContaining(`other.json: ${cause}`) })
    expect(readFileSync(path)).toEqual(bytes)
  }
  expect(exportTo(save('track.json', readFileSync('tests/fixtures/track-v1.json'))).status).toBe(0)
})

test('info describes a capture', () => {
  expect(JSON.parse(run(['info', capture, '--json']).stdout)).toMatchObject({
    channels: 3,
    sampleRateHz: 4000,
    frames: 12_000,
  })
  expect(run(['info', capture]).stdout).toContain('16-bit PCM')
})

const link = join(newFolder(), 'link.csv')
symlinkSync(capture, link)

test.each([
  [['missing.wav', '-s', 'hermanus'], /missing\.wav: there is no such file/],
  [[capture, '-s', 'nowhere'], /nowhere: .*presets are hermanus/],
  [[capture, '-s', 'hermanus-7'], /capture\.wav: it has 3 channels, but the station needs 7/],
  [[capture, '-s', save('s.json', { ...THREE, rotation: 1 })], /s\.json: rotation is not a known field/],
  [
    [capture, '-s', save('s.json', stationFile(ell(10), { receiver: { localOscillatorHz: 14e6 } }))],
    /99000 Hz.*oscillator/,
  ],
  [[capture, '-s', 'hermanus', '--window', '13'], /lasts 3 s, under a quarter of a window/],
  [[capture, '-s', 'hermanus', '--window', 'x'], /Give a number/],
  [[capture, '-s', 'hermanus', '-e', 'best'], /no estimator "best"/],
  [[capture, '-s', 'hermanus', '--start-time', '2015-03-27T08:06:04'], /no time zone/],
  [[capture, '-s', 'hermanus', '-o', link], /one of the inputs/],
  [[capture, '-s', 'hermanus', '-o', '/no/such/track.csv'], /track\.csv: there is no such file or folder/],
])('refusal %# names its cause, with no stack trace and no output', { tags: 'slow' }, (args, message) => {
  const { status, stdout, stderr } = run(['analyze', ...args])
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' })
  expect(stderr).toMatch(message)
  expect(stderr).not.toContain('    at ')
})

test("every command's help shows examples", { tags: 'slow' }, () => {
  const commands = [
    ...run(['--help'])
      .stdout.split('Commands:')[1]
      .matchAll(/^ {2}(\w+) \[/gm),
  ].map((match) => match[1])
  expect(commands).toContain('analyze')
  for (const command of commands.filter((name) => name !== 'help')) {
    expect(run([command, '--help']).stdout).toMatch(new RegExp(`Examples:\\n.*skybearing ${command}`))
  }
})
