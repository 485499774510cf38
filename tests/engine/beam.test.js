import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import wavefile from 'wavefile'
import { manifoldOf } from '../../main/engine/array/manifold'
import { beamToward, oneChannel } from '../../main/engine/signal/beam'
import { memoryCapture } from '../../main/engine/signal/capture'
import { createSound } from '../../main/engine/signal/sound'
import { planSound } from '../../main/engine/signal/sound-plan'
import { toStation } from '../../main/formats/station/station-file'
import { run, runCsv } from '../support/cli'
import { newFolder, save, saveWav } from '../support/files'
import { circle, fixedTone, render, rms, stationFile, unit } from '../support/signal'
import { carrier, hiss, microphones, radio, record, VHF_HZ, waveform } from '../support/waves'

const decibels = (a, b) => 20 * Math.log10(a / b)
const middle = (samples) => samples.slice(samples.length / 8, (7 * samples.length) / 8)

function soundOf({ samples, channels, rateHz }, file, toward, { band, gaps } = {}) {
  const station = toStation(file)
  const mix = toward ? beamToward(manifoldOf(station), () => unit(...toward)) : oneChannel(1)
  return createSound(
    { ...memoryCapture(samples, channels, rateHz), gaps },
    planSound(rateHz, station.receiver, false, band),
    mix,
  )
}
const levelOf = (...args) => {
  const { frames, read } = soundOf(...args)
  return rms(middle(read(0, frames)))
}

function amplitudeAt(samples, rateHz, hz) {
  const part = (wave) => samples.reduce((sum, x, n) => sum + x * wave((2 * Math.PI * hz * n) / rateHz), 0)
  return (2 * Math.hypot(part(Math.cos), part(Math.sin))) / samples.length
}

const ROOM = microphones(circle(6, 0.5))
const delayed = (station) => ({
  ...station,
  elements: station.elements.map((one, i) => ({ ...one, cableDelayNs: 1.3 * i, audioDelayUs: 70 * i })),
})
const BELOW = radio(undefined, { localOscillatorHz: VHF_HZ + 2000, sampling: 'real' })

test.each([
  ['microphones', ROOM, [300, 3700]],
  ['I/Q with delays', delayed(radio()), [-800, 2800]],
  ['a lower sideband with delays', delayed(BELOW), [-3700, -300]],
])('%s: a wide signal is kept whole, and noise falls by the number of elements', (_, station, band) => {
  const gainDb = (gain, cn0) => {
    const signal = record(station, [[hiss(4, ...band), 70, 20, gain]], { cn0 })
    return decibels(levelOf(signal, station, [70, 20]), levelOf(signal, station))
  }
  expect(Math.abs(gainDb(1, 100))).toBeLessThan(0.1)
  expect(gainDb(0, 40)).toBeCloseTo(-10 * Math.log10(station.elements.length), 0.3)
})

test('a second source is lowered as the array factor says, at each of its frequencies', () => {
  for (const hz of [400, 1100, 3100]) {
    const signal = record(ROOM, [[carrier(2, hz), 200, 0]], { cn0: 100 })
    const step = [0, 1].map((i) => unit(200, 0)[i] - unit(70, 0)[i])
    const phases = circle(6, 0.5).map(([east, north]) => (2 * Math.PI * hz * (east * step[0] + north * step[1])) / 343)
    const factor =
      Math.hypot(...[Math.cos, Math.sin].map((part) => phases.reduce((sum, rad) => sum + part(rad), 0))) / 6
    expect(levelOf(signal, ROOM, [70, 0]) / levelOf(signal, ROOM)).toBeCloseTo(factor, 2)
  }
})

test('pieces join exactly, a tone stays pure, and a gap is silent', () => {
  const signal = record(radio(), [[carrier(2, -431), 70, 20]], { cn0: 120 })
  const { read, rateHz } = soundOf(signal, radio(), [70, 20], {
    band: [-531, -331],
    gaps: [{ from: 12_288, to: 14_336 }],
  })
  const whole = read(1000, 8192)
  const pieces = [...read(1000, 777), ...read(1777, 8192 - 777)]
  expect(rms(pieces.map((x, n) => x - whole[n]))).toBeLessThan(1e-5 * rms(whole))
  // Any sinusoid obeys this recurrence, and a click does not.
  const twiceCos = 2 * Math.cos((2 * Math.PI * 700) / rateHz)
  const misses = pieces.slice(2).map((x, n) => Math.abs(x - twiceCos * pieces[n + 1] + pieces[n]))
  expect(Math.max(...misses)).toBeLessThan(1e-3 * rms(whole))
  expect(rms(read(Math.ceil(1.5 * rateHz), Math.floor(0.24 * rateHz)))).toBe(0)
})

function beam(...args) {
  const path = join(newFolder(), 'beam.wav')
  const { status, stderr } = run(['beam', ...args, '-o', path])
  if (status !== 0) throw new Error(stderr)
  const wave = new wavefile.WaveFile(readFileSync(path))
  return { samples: wave.getSamples().map((x) => x / 32768), rateHz: wave.fmt.sampleRate, stderr, path }
}

test('the beam follows a source that goes half way round the array', { tags: 'slow' }, () => {
  const station = stationFile(circle(7, 8))
  const source = { ...fixedTone(0, 0), direction: (t) => unit(3 * t, 20) }
  const args = [saveWav(render(station, [source], { seconds: 60, cn0: 60 })), '--station', save('ring.json', station)]
  const fallDb = ({ samples, rateHz }) =>
    decibels(rms(samples.slice(rateHz, 2 * rateHz)), rms(samples.slice(58 * rateHz, 59 * rateHz)))
  expect(Math.abs(fallDb(beam(...args)))).toBeLessThan(0.2)
  expect(fallDb(beam(...args, '--azimuth', 0, '--elevation', 20))).toBeGreaterThan(6)
})

const mono = (seconds, hz, rateHz) => ({
  samples: waveform(seconds, (t) => [0.3, hz * t], rateHz).re,
  channels: 1,
  rateHz,
})

test.each([
  ['infrasound is sped up', mono(600, 1.5, 20), [], 1500, 0.6, 'sped up 1000×'],
  ['ultrasound is shifted', mono(1, 45_200, 500_000), ['--band', '44800:45600'], 700, 1, 'shifted'],
  ['a long sound is streamed', mono(280, 440, 8000), [], 440, 280, 'Wrote'],
])('with no station, %s', { tags: 'slow' }, (_, signal, flags, heardHz, heardS, said) => {
  const { samples, rateHz, stderr } = beam(saveWav(signal), '--channel', 1, ...flags)
  expect(samples.length / rateHz).toBeCloseTo(heardS, 3)
  expect(amplitudeAt(middle(samples), rateHz, heardHz)).toBeGreaterThan(0.7)
  expect(stderr).toContain(said)
})

test('no WAV is ever replaced, and bad requests are named', { tags: 'slow' }, () => {
  const [capture, other] = [saveWav(mono(1, 440, 8000)), saveWav(mono(1, 440, 8000))]
  const refusal = (...args) => run(['beam', capture, '-o', join(newFolder(), 'new.wav'), ...args]).stderr
  expect(refusal('--channel', 1, '-o', capture)).toContain('one of the inputs')
  expect(refusal('--channel', 1, '-o', other)).toContain('never overwritten')
  expect(refusal('--channel', 2)).toMatch(/1 channel/)
  expect(refusal('--channel', 1, '--band', '5000:6000')).toContain('holds 0 to 4000 Hz')
  expect(refusal('--channel', 1, '--from', 5)).toContain('holds none of it')
  expect(refusal('--azimuth', 10)).toContain('does not carry a station')
})

test('the busy demo carries its station, and its signals come from where and when the manual says', {
  tags: 'slow',
}, () => {
  const path = join(newFolder(), 'busy.wav')
  expect(run(['simulate', '--demo', 'busy', '--cn0', 3, '-o', path]).stderr).toContain('cannot be used with --cn0')
  expect(run(['simulate', '--demo', 'busy', '-o', path]).status).toBe(0)
  const azimuthsIn = (band, ...timesS) => {
    const rows = runCsv(['analyze', path, `--band=${band}`])
    return timesS.map((timeS) => Number(rows[timeS].azimuth_deg))
  }
  const near = (...all) => all.map((deg) => expect.closeTo(deg, -0.7))
  expect(azimuthsIn('1550:2300', 5, 15, 25, 35)).toEqual(near(85, 265, 85, 265))
  expect(azimuthsIn('-1600:-1250', 20)).toEqual(near(215))
  expect(azimuthsIn('2750:3500', 23)).toEqual(near(175))
})
