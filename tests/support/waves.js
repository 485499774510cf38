// Any waveform on any array, from the signal model's definition. A waveform is a list of complex samples.
import { circle, deviates, gaussian, radiansOf, stationFile, toPeak, unit } from './signal'

const C = 299_792_458
const TURN = 2 * Math.PI

export const RATE_HZ = 8192
export const VHF_HZ = 145.9e6

/** A coherent I/Q receiver that searches 2 kHz either side of 1 kHz. */
export const radio = (places = circle(5, 0.7), receiver = {}, terms = {}) =>
  stationFile(places, {
    receiver: {
      carrierHz: VHF_HZ,
      localOscillatorHz: VHF_HZ - 1000,
      searchHalfWidthHz: 2000,
      sampling: 'iq',
      ...receiver,
    },
    ...terms,
  })

export const microphones = (places, receiver = {}) =>
  stationFile(places, {
    top: { waveSpeedMps: 343 },
    receiver: { carrierHz: 2000, localOscillatorHz: 0, searchHalfWidthHz: 1800, ...receiver },
  })

const circles = new Map()

/** The cosines and sines of `half` steps round half a circle. */
function halfCircle(half) {
  const table = (part) => new Float64Array(half).map((_, k) => part((Math.PI * k) / half))
  return circles.get(half) ?? circles.set(half, [table(Math.cos), table(Math.sin)]).get(half)
}

/** In place; the length is a power of two. */
function fourier({ re, im }, sign) {
  const n = re.length
  for (let i = 1, j = 0; i < n; i++) {
    let bit = n >> 1
    for (; j & bit; bit >>= 1) j ^= bit
    j ^= bit
    if (i >= j) continue
    const x = re[i]
    const y = im[i]
    re[i] = re[j]
    im[i] = im[j]
    re[j] = x
    im[j] = y
  }
  for (let half = 1; half < n; half *= 2) {
    const [cosines, sines] = halfCircle(half)
    for (let start = 0; start < n; start += 2 * half) {
      for (let k = 0, a = start, b = start + half; k < half; k++, a++, b++) {
        const sin = sign * sines[k]
        const x = re[b] * cosines[k] - im[b] * sin
        const y = re[b] * sin + im[b] * cosines[k]
        re[b] = re[a] - x
        im[b] = im[a] - y
        re[a] += x
        im[a] += y
      }
    }
  }
  return { re, im }
}

const hzOf = (bin, length, rateHz) => ((bin < length / 2 ? bin : bin - length) * rateHz) / length

/** `at(t, n)` gives an amplitude and a phase in cycles. */
export function waveform(seconds, at, rateHz = RATE_HZ) {
  const [re, im] = [0, 1].map(() => new Float64Array(Math.round(seconds * rateHz)))
  for (let n = 0; n < re.length; n++) {
    const [amplitude, cycles] = at(n / rateHz, n)
    re[n] = amplitude * Math.cos(radiansOf(cycles))
    im[n] = amplitude * Math.sin(radiansOf(cycles))
  }
  return { re, im, rateHz }
}

export const carrier = (seconds, hz, amplitude = () => 1) => waveform(seconds, (t, n) => [amplitude(t, n), hz * t])

/** Gaussian noise of unit power in a band. */
export function hiss(seconds, lowHz, highHz, seed = 1, rateHz = RATE_HZ) {
  const [normal, length] = [gaussian(100 + seed), Math.round(seconds * rateHz)]
  const sd = Math.sqrt(rateHz / (highHz - lowHz) / length / 2)
  const part = () =>
    new Float64Array(length).map((_, bin) => {
      const hz = hzOf(bin, length, rateHz)
      return hz >= lowHz && hz < highHz ? sd * normal() : 0
    })
  return { ...fourier({ re: part(), im: part() }, 1), rateHz }
}

/** Syllables of gliding harmonics. */
export function voice(seconds, pitchHz, rateHz = RATE_HZ) {
  const sound = waveform(seconds, () => [0, 0], rateHz)
  for (let n = 0; n < sound.re.length; n++) {
    const t = n / rateHz
    const loudness = Math.max(0, Math.sin(17 * t + pitchHz))
    for (let k = 2; loudness > 0 && k * pitchHz < 3400; k++) {
      const angle = TURN * k * pitchHz * (t + 0.012 * Math.sin(9 * t + pitchHz)) + k * k
      sound.re[n] += (2 * loudness * Math.cos(angle)) / k
      sound.im[n] += (2 * loudness * Math.sin(angle)) / k
    }
  }
  return sound
}

/** Adds a spectrum, advanced by so many cycles at 0 Hz and so many more in each bin above. */
function addTurned(sum, { re, im }, size, cycles, cyclesPerBin) {
  const { length } = re
  const stepCos = Math.cos(TURN * cyclesPerBin)
  const stepSin = Math.sin(TURN * cyclesPerBin)
  // Each run of bins starts from its exact phase, so that rounding cannot build up.
  const run = Math.min(256, length / 2)
  for (let start = 0; start < length; start += run) {
    const angle = radiansOf(cycles + cyclesPerBin * (start < length / 2 ? start : start - length))
    let cos = size * Math.cos(angle)
    let sin = size * Math.sin(angle)
    for (let bin = start; bin < start + run; bin++) {
      sum.re[bin] += re[bin] * cos - im[bin] * sin
      sum.im[bin] += re[bin] * sin + im[bin] * cos
      const next = cos * stepCos - sin * stepSin
      sin = cos * stepSin + sin * stepCos
      cos = next
    }
  }
}

/**
 * What a station records of some arrivals, each a waveform with its azimuth, elevation, gain and lateness, in white
 * noise. C/N0 is that of a waveform of power 1. `gains` are the antennas' own.
 */
export function record(station, arrivals, { cn0, seed = 1, gains = [] }) {
  const { localOscillatorHz, sampling } = station.receiver
  const [[{ re: first, rateHz }]] = arrivals
  const [length, parts] = [first.length, sampling === 'iq' ? 2 : 1]
  const channels = parts * station.elements.length
  const spectra = new Map()
  for (const { re, im } of new Set(arrivals.map(([wave]) => wave)))
    spectra.set(re, fourier({ re: re.slice(), im: im.slice() }, -1))
  const [noise, sd] = [deviates(seed, length * channels), Math.sqrt(rateHz / 10 ** (cn0 / 10) / (4 / parts))]
  const samples = new Float32Array(length * channels)
  for (let i = 0; i < samples.length; i++) samples[i] = sd * noise[i]
  station.elements.forEach(({ eastM, northM, upM, cableDelayNs = 0, audioDelayUs = 0 }, i) => {
    const heard = { re: new Float64Array(length), im: new Float64Array(length) }
    for (const [wave, azimuthDeg, elevationDeg, gain = 1, lateS = 0] of arrivals) {
      const [spectrum, u] = [spectra.get(wave.re), unit(azimuthDeg, elevationDeg)]
      const leadS =
        (eastM * u[0] + northM * u[1] + upM * u[2]) / (station.waveSpeedMps ?? C) - cableDelayNs * 1e-9 - lateS
      const size = (gain * (gains[i] ?? 1)) / length
      addTurned(heard, spectrum, size, localOscillatorHz * leadS, ((leadS - audioDelayUs * 1e-6) * rateHz) / length)
    }
    fourier(heard, 1)
    for (let n = 0; n < length; n++) {
      samples[n * channels + parts * i] += heard.re[n]
      if (parts === 2) samples[n * channels + 2 * i + 1] += heard.im[n]
    }
  })
  return { samples: toPeak(samples), channels, rateHz }
}

/** The bound on the RMS error of the two cosines, for a ring, a second, and a waveform that fills so many cells. */
export function ringBound(count, radiusM, cn0, cells) {
  const snr = 10 ** (cn0 / 10)
  return Math.sqrt((2 * (1 + cells / count / snr)) / (count * snr * ((TURN * VHF_HZ * radiusM) / C) ** 2))
}

export const azimuthError = (row, azimuthDeg) => ((row.azimuthDeg - azimuthDeg + 540) % 360) - 180
