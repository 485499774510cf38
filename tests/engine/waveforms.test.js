import { describe, expect, test } from 'vitest'
import { DEMO_ORBIT, demoScenario } from '../../main/engine/simulate/demo'
import { boundOf } from '../../main/engine/simulate/laboratory/trial'
import { renderScene } from '../../main/engine/simulate/render'
import { stage } from '../../main/engine/simulate/scenario'
import { cellsOf } from '../../main/engine/simulate/waveforms'
import { signalKindOf, WAVEFORM_KINDS } from '../../main/engine/simulate/waveforms/waveform'
import { toStation } from '../../main/formats/station/station-file'
import { START, zacube } from '../support/orbit'
import { circle, ell, stationFile, unit } from '../support/signal'

const TURN = 2 * Math.PI
const RATE_HZ = 4000
const PATH = { azimuthDeg: 70, elevationDeg: 35 }
const IQ = { carrierHz: 14.099e6, localOscillatorHz: 14.099e6, searchHalfWidthHz: 1000, sampling: 'iq' }
const RADIO = toStation(stationFile(ell(10), { receiver: IQ }))
const PULSES = { kind: 'pulses', lengthS: 0.006, periodS: 0.064 }
const WAVEFORMS = [
  ...['noise', 'bpsk', 'fsk4', 'fm', 'am', 'speech'].map((kind) => ({ kind, bandwidthHz: 1000 })),
  PULSES,
]

const total = (values, of = (value) => value) => values.reduce((sum, value, i) => sum + of(value, i), 0)
const powerOf = ({ re, im }) => re.map((x, n) => x * x + im[n] ** 2)
const emitter = (waveform, more) => ({ path: PATH, offsetHz: 0, levelDb: 0, waveform, ...more })

/** With no noise to speak of. */
const staged = (station, waveform, more) =>
  stage({ station, emitters: [emitter(waveform)], sampleRateHz: RATE_HZ, cn0DbHz: 250, seed: 1, ...more })

/** Each channel, as complex samples. */
function record({ scene }, frames, first = 0) {
  const samples = renderScene(scene, first, frames)
  const stride = samples.length / frames
  const column = (at) => Float64Array.from({ length: frames }, (_, n) => samples[n * stride + at])
  return scene.station.receiver.sampling === 'iq'
    ? Array.from({ length: stride / 2 }, (_, i) => ({ re: column(2 * i), im: column(2 * i + 1) }))
    : Array.from({ length: stride }, (_, i) => ({ re: column(i), im: new Float64Array(frames) }))
}

function fft({ re, im }) {
  if (re.length === 1) return { re, im }
  const [even, odd] = [0, 1].map((parity) =>
    fft({ re: re.filter((_, n) => n % 2 === parity), im: im.filter((_, n) => n % 2 === parity) }),
  )
  const out = { re: [], im: [] }
  for (let k = 0; k < re.length; k++) {
    const [at, cos, sin] = [k % (re.length / 2), Math.cos((TURN * k) / re.length), Math.sin((TURN * k) / re.length)]
    out.re.push(even.re[at] + odd.re[at] * cos + odd.im[at] * sin)
    out.im.push(even.im[at] + odd.im[at] * cos - odd.re[at] * sin)
  }
  return out
}

/** The spectrum of some samples under a Hann taper, as bins with their frequencies. */
function spectrum(channel, from, size, rateHz = RATE_HZ) {
  const taper = (part) => Array.from({ length: size }, (_, n) => part[from + n] * Math.sin((Math.PI * n) / size) ** 2)
  const { re, im } = fft({ re: taper(channel.re), im: taper(channel.im) })
  return re.map((x, k) => ({ hz: ((k < size / 2 ? k : k - size) * rateHz) / size, re: x, im: im[k] }))
}

/** The share of the power in a band, as a function of its edges. */
function sharesOf(channel, size = 256) {
  const bins = Array.from({ length: (2 * channel.re.length) / size - 1 }, (_, i) =>
    spectrum(channel, (i * size) / 2, size),
  ).flat()
  const between = (lowHz, highHz) =>
    total(bins, ({ hz, re, im }) => (hz >= lowHz && hz < highHz ? re * re + im * im : 0))
  return (lowHz, highHz) => between(lowHz, highHz) / between(-Infinity, Infinity)
}

/** The mean of a·conj(b), where `a` is read `lag` samples later. */
function correlation(a, b, lag = 0) {
  const count = a.re.length - lag
  const re = total(b.re.subarray(0, count), (x, n) => a.re[n + lag] * x + a.im[n + lag] * b.im[n]) / count
  const im = total(b.re.subarray(0, count), (x, n) => a.im[n + lag] * x - a.re[n + lag] * b.im[n]) / count
  return { size: Math.hypot(re, im), cycles: Math.atan2(im, re) / TURN }
}

describe.each(WAVEFORMS)('$kind', (waveform) => {
  test('has a mean power of 1, keeps to its band, and stays clear of full scale', { tags: 'slow' }, () => {
    const made = staged(RADIO, waveform)
    const [channel] = record(made, 2 ** 16)
    expect(total(powerOf(channel)) / 2 ** 16).toBeCloseTo(1, 1.3)
    expect(made.gain * Math.sqrt(powerOf(channel).reduce((a, b) => Math.max(a, b)))).toBeLessThan(0.91)
    const share = sharesOf(channel)
    expect(share(-500, 501)).toBeGreaterThan(0.99)
    expect(share(-125, 125)).toBeLessThan(0.97)
    if (waveform.kind === 'pulses') return
    // The bound's idea of the spectrum is the one that is sent.
    for (const edgeHz of [-375, -250, -125, 125, 250]) {
      const modelled = total(cellsOf(waveform, 1, 14.099e6), ({ offsetHz, energy }) => (offsetHz < edgeHz ? energy : 0))
      expect(Math.abs(share(-520, edgeHz) - modelled)).toBeLessThan(0.04)
    }
  })

  test('has no seam between pieces, in orbit and with every effect', () => {
    const { station, startMs } = demoScenario(RADIO, RATE_HZ)
    const { scene } = staged(station, waveform, {
      emitters: [emitter(waveform, { path: DEMO_ORBIT })],
      startMs,
      keying: { onS: 0.33, offS: 0.05 },
      fadingPeriodS: 2,
      reflection: { azimuthDeg: 300, elevationDeg: 5, levelDb: -6 },
    })
    const first = 200 * RATE_HZ
    const whole = renderScene(scene, first, 3000)
    const cuts = [0, 1, 777, 800, 2049, 3000]
    const pieces = cuts.slice(1).flatMap((to, i) => [...renderScene(scene, first + cuts[i], to - cuts[i])])
    expect(total(whole, (x) => x * x)).toBeGreaterThan(100)
    expect(Math.max(...pieces.map((x, i) => Math.abs(x - whole[i])))).toBeLessThan(1e-3)
  })

  test('is independent from one source to the next', () => {
    const { scene } = staged(RADIO, waveform, { emitters: [emitter(waveform), emitter(waveform)] })
    const [a, b] = scene.sources.map((source) => record({ scene: { ...scene, sources: [source] } }, 2 ** 14)[0])
    // AM's carriers are alike, but not what they carry.
    const content = (channel) =>
      waveform.kind === 'am' ? { re: powerOf(channel).map((x) => x - 1), im: channel.im.map(() => 0) } : channel
    expect(correlation(content(a), content(b)).size).toBeLessThan(0.08)
  })
})

describe('what is sent', () => {
  const sent = (waveform, frames = 2 ** 14, more = {}) => record(staged(RADIO, waveform, more), frames)[0]

  test('noise is flat and Gaussian', () => {
    const channel = sent({ kind: 'noise', bandwidthHz: 2000 }, 2 ** 15)
    const share = sharesOf(channel)
    for (const lowHz of [-875, -250, 0, 625]) expect(share(lowHz, lowHz + 250)).toBeCloseTo(1 / 8, 1.7)
    expect(total(powerOf(channel), (power) => power ** 2) / 2 ** 15).toBeCloseTo(2, 0.7)
  })

  test('BPSK has no carrier until it is squared, and FM has a constant envelope and none', () => {
    const steady = { re: new Float64Array(2 ** 14).fill(1), im: new Float64Array(2 ** 14) }
    const { re, im } = sent({ kind: 'bpsk' })
    const squared = { re: re.map((x, n) => x * x - im[n] ** 2), im: re.map((x, n) => 2 * x * im[n]) }
    expect(correlation({ re, im }, steady).size).toBeLessThan(0.06)
    expect(correlation(squared, steady).size).toBeCloseTo(1, 1.5)
    const fm = sent({ kind: 'fm' })
    expect(correlation(fm, steady).size).toBeLessThan(0.06)
    expect(Math.max(...powerOf(fm).map((power) => Math.abs(power - 1)))).toBeLessThan(0.01)
  })

  test('FSK dwells equally on four frequencies, with no jump in phase', () => {
    const { re, im } = sent({ kind: 'fsk4', bandwidthHz: 600 })
    const hz = [...re.subarray(1)].map(
      (x, n) => (Math.atan2(im[n + 1] * re[n] - x * im[n], x * re[n] + im[n + 1] * im[n]) * RATE_HZ) / TURN,
    )
    for (const levelHz of [-150, -50, 50, 150])
      expect(total(hz, (value) => Number(Math.abs(value - levelHz) < 15)) / hz.length).toBeCloseTo(0.24, 1)
    expect(Math.max(...hz.map(Math.abs))).toBeLessThan(200)
  })

  test('pulses have their length and period', () => {
    const isOn = [...powerOf(sent({ kind: 'pulses', lengthS: 0.02, periodS: 1 }, 3 * RATE_HZ))].map((x) => x > 25)
    const edges = isOn.flatMap((on, n) => (n && on !== isOn[n - 1] ? [n / RATE_HZ] : []))
    expect(edges.map((timeS) => timeS - edges[0])).toEqual([0, 0.02, 1, 1.02, 2, 2.02].map((s) => expect.closeTo(s, 3)))
  })

  test("speech has gaps, and harmonics of a talker's pitch", () => {
    const receiver = { carrierHz: 2000, localOscillatorHz: 0, searchHalfWidthHz: 1800 }
    const room = toStation(stationFile(circle(4, 0.05), { receiver, top: { waveSpeedMps: 343 } }))
    const [channel] = record(staged(room, { kind: 'speech' }, { sampleRateHz: 16_000 }), 16_000)
    expect(total(channel.re, (x) => x * x) / 16_000).toBeCloseTo(0.5, 1.3)
    expect(total(channel.re, (x) => Number(Math.abs(x) < 1e-6)) / 16_000).toBeCloseTo(0.3, 1.5)
    const loudest = channel.re.indexOf(Math.max(...channel.re.subarray(200, -200)))
    const part = { re: channel.re.slice(loudest - 200, loudest + 200), im: new Float64Array(400) }
    const lags = Array.from({ length: 130 }, (_, i) => correlation(part, part, 60 + i).size)
    expect(Math.max(...lags) / correlation(part, part).size).toBeGreaterThan(0.8)
  })
})

describe('each feed', () => {
  const sound = (carrierHz) => ({ carrierHz, localOscillatorHz: 0, searchHalfWidthHz: 0.9 * carrierHz })
  const radio = (offsetHz, sampling) => ({ ...IQ, localOscillatorHz: 14.099e6 - offsetHz, sampling })

  // Each array is some samples across, in geometry or in its cables.
  test.each([
    ['microphones', sound(1000), 343, 0.5, RATE_HZ],
    ['infrasound', sound(2), 340, 300, 8],
    ['an oscillator below', radio(1000, 'real'), 3e8, 10, RATE_HZ],
    ['an oscillator above', radio(-1000, 'real'), 3e8, 10, RATE_HZ],
    ['I/Q at 100 MS/s', { ...radio(-2e7, 'iq'), carrierHz: 1e8, localOscillatorHz: 1.2e8 }, 3e8, 10, 1e8],
  ])('has its phase at every frequency: %s', (_, receiver, waveSpeedMps, legM, rateHz) => {
    const station = toStation(stationFile(ell(legM), { receiver, top: { waveSpeedMps } }))
    Object.assign(station.elements[1], { cableDelayNs: 1.3e9 / rateHz, phaseOffsetDeg: 25 })
    Object.assign(station.elements[2], { audioDelayUs: 2.6e6 / rateHz })
    const centreHz = receiver.carrierHz - receiver.localOscillatorHz
    const made = staged(station, { kind: 'noise', bandwidthHz: 0.3 * rateHz }, { sampleRateHz: rateHz })
    const [reference, ...others] = record(made, 8192).map((channel) => spectrum(channel, 0, 8192, rateHz))
    const toward = unit(PATH.azimuthDeg, PATH.elevationDeg)
    others.forEach((bins, i) => {
      const { eastM, northM, cableDelayNs, audioDelayUs, phaseOffsetDeg } = station.elements[i + 1]
      const leadS = (eastM * toward[0] + northM * toward[1]) / waveSpeedMps - cableDelayNs * 1e-9
      let [misfit, power] = [0, 0]
      for (const [k, { hz, re, im }] of reference.entries()) {
        if (Math.abs(hz - centreHz) > 0.15 * rateHz) continue
        const rad = TURN * ((receiver.localOscillatorHz + hz) * leadS - hz * audioDelayUs * 1e-6 + phaseOffsetDeg / 360)
        const [cos, sin] = [Math.cos(rad), Math.sin(rad)]
        misfit += (re * cos - im * sin - bins[k].re) ** 2 + (re * sin + im * cos - bins[k].im) ** 2
        power += re * re + im * im
      }
      expect(misfit / power).toBeLessThan(2e-5)
    })
  })

  test('hears keying, and an echo, as late as the path says', () => {
    const station = toStation(stationFile(ell(34.3), { receiver: sound(1000), top: { waveSpeedMps: 343 } }))
    const north = emitter({ kind: 'noise' }, { path: { azimuthDeg: 0, elevationDeg: 0 } })
    const more = { emitters: [north], keying: { onS: 0.5, offS: 1 } }
    const heardS = ({ re }) =>
      ['findIndex', 'findLastIndex'].map((find) => expect.closeTo(re[find]((x) => Math.abs(x) > 1e-6) / RATE_HZ, 2.9))
    const [reference, south] = record(staged(station, undefined, more), RATE_HZ)
    expect([0, 0.5]).toEqual(heardS(reference))
    expect([0.1, 0.6]).toEqual(heardS(south))
    // The object is 100 m to the east, and so adds 100 m.
    const { scene } = staged(station, undefined, {
      ...more,
      reflection: { azimuthDeg: 90, elevationDeg: 0, levelDb: 0 },
    })
    const [echo] = record({ scene: { ...scene, sources: [scene.sources[1]] } }, RATE_HZ)
    expect(correlation(echo, reference, Math.round((100 / 343) * RATE_HZ)).size).toBeGreaterThan(0.25)
  })

  test("has an orbit's Doppler, and a second loop's pattern", () => {
    const { station } = demoScenario(RADIO, RATE_HZ)
    const secondLoop = { channel: 4, gain: 1, cableDelayNs: 0, audioDelayUs: 0, phaseOffsetDeg: 0 }
    const elements = [{ ...station.elements[0], secondLoop }, ...station.elements.slice(1)]
    const more = { emitters: [emitter({ kind: 'am' }, { path: DEMO_ORBIT })], startMs: Date.parse(START) }
    const channels = record(staged({ ...station, elements }, undefined, more), RATE_HZ, 20 * RATE_HZ)
    const pass = zacube()
    expect(correlation(channels[0], channels[0], 1).cycles * RATE_HZ).toBeCloseTo(pass.cycles(21) - pass.cycles(20), 1)
    const [east, north] = pass.direction(20.5)
    const [first, second] = [channels[0], channels[3]].map((channel) => total(powerOf(channel)))
    expect(second / (first + second)).toBeCloseTo(east ** 2 / (east ** 2 + north ** 2), 2)
  })
})

describe('the bound', () => {
  const overTone = (waveform, cn0DbHz, station = RADIO) => {
    const trial = { ...PATH, station, cn0DbHz, windowS: 2, dopplerHz: 0 }
    return boundOf({ ...trial, waveform }).azimuthDeg / boundOf({ ...trial, waveform: { kind: 'tone' } }).azimuthDeg
  }

  test('rises as the power is spread over more cells', () => {
    // Three elements, and an SNR in each cell of 0.1 and of 5.
    expect(overTone({ kind: 'noise', bandwidthHz: 1000 }, 20)).toBeCloseTo(Math.sqrt(1 + 1 / 0.3), 4)
    expect(overTone({ kind: 'pulses', lengthS: 0.02, periodS: 0.5 }, 10)).toBeCloseTo(Math.sqrt(1 + 1 / 15), 4)
    for (const waveform of WAVEFORMS) expect(overTone(waveform, 90)).toBeCloseTo(1, 2)
  })

  test('counts each cell at its own frequency', () => {
    const receiver = { carrierHz: 1000, localOscillatorHz: 0, searchHalfWidthHz: 900 }
    const room = toStation(stationFile(ell(0.1), { receiver, top: { waveSpeedMps: 343 } }))
    // The mean square of a frequency that is uniform from 100 to 1900 Hz.
    expect(overTone({ kind: 'noise', bandwidthHz: 1800 }, 100, room)).toBeCloseTo((1 + 1.8 ** 2 / 12) ** -0.5, 3)
  })
})

test('each waveform has a kind of detection', () => {
  expect(WAVEFORM_KINDS.map((kind) => signalKindOf({ kind })).join()).toBe('tone,band,band,band,band,tone,band,pulses')
})
