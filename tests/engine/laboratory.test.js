import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { csvParse } from 'd3-dsv'
import { XMLValidator } from 'fast-xml-parser'
import { describe, expect, test } from 'vitest'
import wavefile from 'wavefile'
import { run, runCsv } from '../support/cli'
import { newFolder, save, saveWav } from '../support/files'
import { START, TLE, zacube } from '../support/orbit'
import { ell, errorDeg, render, rms, stationFile } from '../support/signal'

function simulated(...flags) {
  const path = join(newFolder(), 'made.wav')
  const { status, stderr } = run(['simulate', '--station', 'hermanus', '--rate', 4000, ...flags, '-o', path])
  if (status !== 0) throw new Error(stderr)
  return {
    path,
    stderr,
    channels: new wavefile.WaveFile(readFileSync(path)).getSamples(),
    truth: csvParse(readFileSync(path.replace('.wav', '.truth.csv'), 'utf8')),
  }
}

/** A tone's amplitude and phase lag in some samples, by the plain sum. */
function toneIn(samples, hz) {
  const part = (wave) =>
    (2 * samples.reduce((total, x, n) => total + x * wave((2 * Math.PI * hz * n) / 4000), 0)) / samples.length
  return {
    amplitude: Math.hypot(part(Math.cos), part(Math.sin)),
    lagDeg: (Math.atan2(part(Math.sin), part(Math.cos)) * 180) / Math.PI,
  }
}
const lagsOf = (channels, hz) =>
  channels.slice(1).map((samples) => ((toneIn(samples, hz).lagDeg - toneIn(channels[0], hz).lagDeg + 540) % 360) - 180)
const FIXED = ['--azimuth', 247, '--elevation', 55]

describe('the simulator', () => {
  test("gives each source the thesis's printed phase lags, and its level", () => {
    const { channels } = simulated(...FIXED, '--also', '68:65:200:-6', '--cn0', 80, '--duration', 2)
    expect(lagsOf(channels, 1000)).toEqual([expect.closeTo(-37.91, 0.6), expect.closeTo(-89.31, 0.6)])
    expect(lagsOf(channels, 1200)).toEqual([expect.closeTo(26.78, 0.6), expect.closeTo(66.28, 0.6)])
    expect(toneIn(channels[0], 1200).amplitude / toneIn(channels[0], 1000).amplitude).toBeCloseTo(0.501, 2)
  })

  test('has the noise asked for, Gaussian and apart on each channel, on a converter of so many bits', {
    tags: 'slow',
  }, () => {
    const { channels } = simulated(...FIXED, '--snr', -10, '--duration', 100, '--bits', 12)
    const power = toneIn(channels[1], 1000).amplitude ** 2 / 2
    const variance = rms(channels[1]) ** 2
    expect(power / (variance - power)).toBeCloseTo(0.1, 2.3)
    const noise = simulated(...FIXED, '--snr', -60, '--duration', 100).channels
    expect(rms(noise[0].map((x) => x * x)) ** 2 / rms(noise[0]) ** 4).toBeCloseTo(3, 1.2)
    expect(
      noise[0].reduce((total, x, n) => total + x * noise[1][n], 0) / noise[0].length / rms(noise[0]) ** 2,
    ).toBeCloseTo(0, 2)
    expect(channels[0].every((x) => x % 16 === 0)).toBe(true)
  })

  test('keys, fades, reflects and misstates cables', { tags: 'slow' }, () => {
    const bySecond = ({ channels }) =>
      Array.from(
        { length: channels[0].length / 4000 },
        (_, s) => toneIn(channels[0].subarray(4000 * s, 4000 * (s + 1)), 1000).amplitude,
      )
    const keyed = simulated(...FIXED, '--cn0', 70, '--duration', 6, '--keying', '2:1')
    expect(bySecond(keyed).map((amplitude) => amplitude > 1000)).toEqual([true, true, false, true, true, false])
    expect(keyed.truth.map((row) => row.status === 'ok')).toEqual([true, true, false, true, true, false])
    const fading = bySecond(simulated(...FIXED, '--cn0', 70, '--duration', 100, '--fading', 20))
    expect(Math.max(...fading) / Math.min(...fading)).toBeGreaterThan(4)
    // An echo 40 dB above the direct ray is all that is left, and has its own lags.
    expect(
      lagsOf(simulated(...FIXED, '--cn0', 70, '--duration', 1, '--reflection', '68:65:40').channels, 1000)[1],
    ).toBeCloseTo(66.28, -0.5)
    const { channels, stderr } = simulated(
      '--azimuth',
      0,
      '--elevation',
      90,
      '--cn0',
      80,
      '--duration',
      1,
      '--cable-error',
      5,
    )
    expect(lagsOf(channels, 1000)[0]).toBeCloseTo(5.0756 * Number(/S1 (\S+),/.exec(stderr)[1]), 1)
  })

  test('a refracted pass has the Doppler and true track of its orbit', { tags: 'slow' }, () => {
    const { path, truth } = simulated(
      '--tle',
      save('z.tle', TLE),
      '--start-time',
      START,
      '--cn0',
      60,
      '--duration',
      30,
      '--refraction',
      0.04,
    )
    const pass = zacube({ refraction: 0.04 })
    for (const row of [...truth, ...runCsv(['analyze', path])]) {
      const timeS = Number(row.time_s)
      expect(
        errorDeg({ azimuthDeg: row.azimuth_deg, elevationDeg: row.elevation_deg }, pass.direction(timeS)),
      ).toBeLessThan(0.3)
      expect(row.frequency_hz - 14_099_000).toBeCloseTo(pass.cycles(timeS + 0.5) - pass.cycles(timeS - 0.5), 1)
    }
  })

  test('gives each source its waveform, and says what it chose', () => {
    const { channels, stderr } = simulated(
      ...FIXED,
      '--waveform',
      'am',
      '--also',
      '68:65:500:-6:am:200',
      '--also',
      '9:9:-600:pulses:0.1:1',
      '--cn0',
      80,
      '--duration',
      2,
    )
    expect(stderr).toMatch(/1: AM, 400 Hz wide.*2: AM, 200 Hz wide.*3: Pulses of 0.1 s every 1 s/s)
    expect(lagsOf(channels, 1000)).toEqual([expect.closeTo(-37.91, 0), expect.closeTo(-89.31, 0)])
    expect(toneIn(channels[0], 1500).amplitude / toneIn(channels[0], 1000).amplitude).toBeCloseTo(0.5, 1)
  })

  test.each([
    [
      [...FIXED, '--waveform', 'fm', '--offset', 900],
      /Source 1: .* 1700 to 2100 Hz, .* only 0 to 2000 Hz.*raise the rate/,
    ],
    [[...FIXED, '--also', '1:2:-900:noise'], /Source 2: .* -100 to 300 Hz.*further from the oscillator/],
    [['--tle', save('z.tle', TLE), '--start-time', START, '--waveform', 'bpsk', '--bandwidth', 1990], /would span/],
    [[...FIXED, '--pulses', '0.001:1'], /Lengthen the pulses/],
    [[...FIXED, '--pulses', '1:0.02'], /period at least 1.25 s/],
    [[...FIXED, '--bandwidth', 100], /--bandwidth needs/],
    [[...FIXED, '--also', '1:2:3:qam'], /The waveforms are/],
  ])('refuses a waveform that cannot be made: %#', { tags: 'slow' }, (flags, reason) => {
    expect(() => simulated(...flags, '--cn0', 30, '--duration', 1)).toThrow(reason)
  })

  test.each([
    [{ carrierHz: 1, localOscillatorHz: 0, searchHalfWidthHz: 0.9 }, 5, 100],
    [{ carrierHz: 1e9, localOscillatorHz: 9.8e8, searchHalfWidthHz: 1e7 }, 1e8, 5e-6],
  ])('takes slow and fast rates: %#', { tags: 'slow' }, (receiver, rateHz, durationS) => {
    const station = save('s.json', stationFile(ell(10), { receiver }))
    const flags = ['--station', station, '--rate', rateHz, '--duration', durationS, '--waveform', 'noise']
    const { channels, truth } = simulated(...FIXED, ...flags, '--snr', 20)
    expect([channels[0].length, truth[0].status]).toEqual([500, 'ok'])
  })

  test('repeats with its seed, and never replaces a recording', { tags: 'slow' }, () => {
    const [a, b, c] = [1, 1, 2].map((seed) =>
      readFileSync(simulated(...FIXED, '--cn0', 30, '--duration', 1, '--seed', seed).path),
    )
    expect([a.equals(b), a.equals(c)]).toEqual([true, false])
    const recording = saveWav(render(stationFile(ell(10)), [], { seconds: 1 }))
    expect(
      run(['simulate', '-s', 'hermanus', ...FIXED, '--cn0', 30, '--duration', 1, '-o', recording]).stderr,
    ).toContain('never overwritten')
  })
})

describe('evaluation', () => {
  const CASE = ['evaluate', '-s', 'hermanus', '--azimuth', 120, '--elevation', 75]

  test('is the same on any number of threads, and counts the runs with no answer', { tags: 'slow' }, () => {
    const rows = (threads) =>
      runCsv([...CASE, '-e', 'ml', 'zc-raw', '--thesis-snr', -30, 0, '--runs', 80, '--threads', threads]).map(
        ({ time_ms_per_run: _, ...row }) => row,
      )
    expect(rows(3)).toEqual(rows(1))
    expect(rows(1).map((row) => [row.ok_runs, row.ambiguous_runs, row.no_signal_runs].join())).toEqual([
      '0,0,80',
      '0,0,80',
      '80,0,0',
      '0,80,0',
    ])
  })

  test('the bound falls with the root of the window, and more elements lower it', () => {
    const bounds = runCsv([...CASE, '-s', 'hermanus-7', '--cn0', 30, '--window', 0.25, 1, '--runs', 1]).map((row) =>
      Number(row.elevation_bound_deg),
    )
    expect(bounds[0] / bounds[1]).toBeCloseTo(2, 3)
    expect(bounds[3]).toBeLessThan(bounds[1] / 4)
  })

  test("gives a waveform's bound, and names it after the other columns", { tags: 'slow' }, () => {
    const rowOf = (...flags) => runCsv([...CASE, '--cn0', 20, '--runs', 1, '--rate', 4000, ...flags])[0]
    const [tone, noise] = [rowOf(), rowOf('--waveform', 'noise', '--bandwidth', 300)]
    // The three elements together have an SNR of 1 in each cell, which halves the information.
    expect(noise.azimuth_bound_deg / tone.azimuth_bound_deg).toBeCloseTo(Math.SQRT2, 3)
    expect(Object.values(noise).slice(24, 28)).toEqual(['noise', '300', '', ''])
    expect(run([...CASE, '--cn0', 20, '--waveform', 'fm', '--doppler', -900]).stderr).toContain('would span')
  })

  test.each([
    ['curves', [...CASE, '--cn0', '20:40:10'], 'data-series="bound"', 2],
    ['histograms', [...CASE, '--cn0', 30], 'class="fit"', 2],
    ['maps', ['evaluate', '-s', 'hermanus', '--sky', '--cn0', 40, '--window', 0.1], 'class="cell"', 2 * 20 * 11],
  ])('draws %s', { tags: 'slow' }, (_, args, mark, count) => {
    const path = join(newFolder(), 'figure.svg')
    run([...args, '--runs', 3, '--rate', 4000, '-o', path])
    const svg = readFileSync(path, 'utf8')
    expect([XMLValidator.validate(svg), svg.split(mark).length - 1]).toEqual([true, count])
  })

  test("reproduces the thesis's FFT figures, and the failure of its zero crossing", { tags: 'slow' }, () => {
    const rows = runCsv(['thesis', '--runs', 100])
    for (const row of rows.filter(({ estimator, published }) => estimator === 'fft' && published > 0.05)) {
      expect(row.ours / row.published).toBeCloseTo(1, 0.3)
      expect(row.bound / row.published).toBeCloseTo(1, 0.7)
    }
    const ours = (estimator, quantity) =>
      Number(rows.find((row) => row.estimator === estimator && row.quantity === quantity).ours)
    expect(ours('zc-raw', 'azimuth_rmse_deg')).toBeCloseTo(105, -1.6)
    expect(ours('zc-raw', 'breakdown_snr_db')).toBeGreaterThanOrEqual(25)
    expect(ours('fft', 'breakdown_snr_db')).toBeLessThanOrEqual(-15)
  })
})
