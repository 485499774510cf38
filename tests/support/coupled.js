// Coupled antennas and a moving transmitter, from the signal model's definition.
import { gaussian, unit } from './signal'

const C = 299_792_458
const TURN = 2 * Math.PI

/** Neighbours on a ring couple at −12 dB, farther ones less, and the gains differ. As [size, phase] by row. */
export const ringCoupling = (count, leak = 0.25) =>
  Array.from({ length: count }, (_, i) =>
    Array.from({ length: count }, (_, j) => {
      const apart = Math.abs(Math.sin((Math.PI * (i - j)) / count) / Math.sin(Math.PI / count))
      const gain = 1 + 0.25 * Math.sin(2 * i)
      return i === j ? [gain, 0] : [(gain * leak) / apart, 0.6 - 2.5 * apart + 0.1 * i]
    }),
  )

export const withCoupling = (station, matrix) => ({
  ...station,
  coupling: {
    frequencyHz: station.receiver.carrierHz,
    real: matrix.map((row) => row.map(([size, phase]) => size * Math.cos(phase))),
    imaginary: matrix.map((row) => row.map(([size, phase]) => size * Math.sin(phase))),
  },
})

/** An I/Q capture of a narrow waveform. `at(t)` gives its azimuth, elevation and, if it is near, range. */
export function recordCoupled(station, matrix, wave, at, { cn0, seed = 1 }) {
  const { elements, receiver } = station
  const [normal, sd] = [gaussian(seed), Math.sqrt(wave.rateHz / 10 ** (cn0 / 10) / 2)]
  const channels = 2 * elements.length
  const samples = new Float32Array(wave.re.length * channels)
  let feeds
  for (let n = 0; n < wave.re.length; n++) {
    // The direction is held for a few milliseconds at a time.
    if (n % 32 === 0) {
      const [azimuthDeg, elevationDeg, rangeM = 1e7] = at((n + 16) / wave.rateHz)
      const [x, y, z] = unit(azimuthDeg, elevationDeg).map((part) => part * rangeM)
      const pathsM = elements.map(({ eastM, northM, upM }) => Math.hypot(x - eastM, y - northM, z - upM))
      feeds = elements.map(({ cableDelayNs = 0 }, i) =>
        [Math.cos, Math.sin].map((part) =>
          matrix[i].reduce((total, [size, phase], j) => {
            const cycles = receiver.carrierHz * ((rangeM - pathsM[j]) / C - cableDelayNs * 1e-9)
            return total + ((size * rangeM) / pathsM[j]) * part(phase + TURN * cycles)
          }, 0),
        ),
      )
    }
    feeds.forEach(([re, im], i) => {
      samples[n * channels + 2 * i] = 0.08 * (re * wave.re[n] - im * wave.im[n] + sd * normal())
      samples[n * channels + 2 * i + 1] = 0.08 * (re * wave.im[n] + im * wave.re[n] + sd * normal())
    })
  }
  return { samples, channels, rateHz: wave.rateHz }
}

export const logOf = (header, seconds, row) =>
  [header, ...Array.from({ length: seconds + 1 }, (_, s) => row(s))].filter(Boolean).join('\n')
