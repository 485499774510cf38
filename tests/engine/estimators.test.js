import { describe, expect, test } from 'vitest'
import { ESTIMATORS } from '../../main/engine/estimate'
import { analyze, okRows } from '../support/analyze'
import { saveWav } from '../support/files'
import {
  cosineBound,
  cosineError,
  ell,
  errorDeg,
  fixedTone,
  gaussian,
  render,
  rms,
  stationFile,
  unit,
} from '../support/signal'

const THREE = stationFile(ell(10))
// Watson-Watt needs other antennas, and has tests of its own.
const IDS = ESTIMATORS.map(({ id }) => id).filter((id) => id !== 'watson-watt')

// Azimuth, elevation, and the phase lags of the south and west antennas, as printed in Shidhika (2014), chapter 4.
const WORKED_EXAMPLES = [
  [68, 65, 26.78, 66.28],
  [120, 75, -21.89, 37.92],
  [247, 55, -37.91, -89.31],
  [355, 65, 71.22, -6.23],
]

const TERMS = {
  'cable delays': { cableDelayNs: [120, 7.5, 301] },
  'audio delays and phases': { audioDelayUs: [0, 45.45, 90.9], phaseOffsetDeg: [0, 180, -33] },
  'an oscillator above the carrier': {
    receiver: { localOscillatorHz: 14.1e6 },
    cableDelayNs: [0, 9, -4],
    audioDelayUs: [0, 20, 0],
  },
  'I/Q below the centre': {
    receiver: { localOscillatorHz: 14.1e6, sampling: 'iq' },
    cableDelayNs: [3, 0, 12],
    audioDelayUs: [9, 0, 0],
  },
  'rewiring and rotation': { top: { rotationDeg: 17 }, channel: [9, 1, 3] },
}

describe.each(IDS)('%s', (estimator) => {
  test.each(WORKED_EXAMPLES)(
    'finds %d°, %d° from its published phase lags',
    async (azimuth, elevation, south, west) => {
      const normal = gaussian(azimuth)
      const lags = [0, south, west]
      const samples = Float32Array.from({ length: 3 * 22_000 }, (_, i) => {
        const cycles = (1137.3 * Math.floor(i / 3)) / 22_000 - lags[i % 3] / 360
        return 0.5 * Math.cos(2 * Math.PI * cycles) + 0.001 * normal()
      })
      const [row] = await analyze({ samples, channels: 3, rateHz: 22_000 }, THREE, { estimator })
      expect(row.status).toBe('ok')
      expect(errorDeg(row, unit(azimuth, elevation))).toBeLessThan(0.1)
      expect(Math.abs(row.frequencyHz - 14_099_137.3)).toBeLessThan(estimator === 'gcc-phat' ? 10 : 0.1)
    },
  )

  test.each(Object.entries(TERMS))('honours %s', async (_, terms) => {
    const station = stationFile(ell(10), terms)
    const [row] = await analyze(
      render(station, [fixedTone(205, 48, -212)], { seconds: 1, rateHz: 16_000, cn0: 85 }),
      station,
      { estimator },
    )
    expect(row.status).toBe('ok')
    // The wideband method corrects an audio delay bin by bin, and a tone lies between its coarse bins.
    expect(errorDeg(row, unit(205, 48))).toBeLessThan(estimator === 'gcc-phat' ? 0.2 : 0.1)
  })

  test('gives no bearing for noise', async () => {
    const rows = await analyze(render(THREE, [], { seconds: 40 }), THREE, { estimator })
    expect(rows).toHaveLength(40)
    expect(rows.filter((row) => row.status !== 'no-signal' || row.azimuthDeg !== undefined)).toEqual([])
  })
})

describe('in noise', () => {
  const path = saveWav(render(THREE, [fixedTone(120, 60, 33.4)], { seconds: 400, cn0: 25 }))

  test.each(IDS.filter((id) => id !== 'zc-raw' && id !== 'gcc-phat'))(
    '%s is near the bound, with error bars that fit its errors',
    { tags: 'slow' },
    async (estimator) => {
      const rows = okRows(await analyze(path, THREE, { estimator }))
      expect(rows).toHaveLength(400)
      const ratio = rms(rows.map((row) => cosineError(row, unit(120, 60)))) / cosineBound(ell(10), 25)
      expect(ratio).toBeGreaterThan(0.9)
      expect(ratio).toBeLessThan(1.2)
      expect(rms(rows.map((row) => (row.azimuthDeg - 120) / row.azimuthSdDeg))).toBeCloseTo(1, 0.6)
      expect(rms(rows.map((row) => (row.elevationDeg - 60) / row.elevationSdDeg))).toBeCloseTo(1, 0.6)
      expect(rms(rows.map((row) => row.cn0DbHz))).toBeCloseTo(25, 0.3)
    },
  )

  test('zc-raw breaks down, and says so', async () => {
    const rows = await analyze(path, THREE, { estimator: 'zc-raw' })
    expect(okRows(rows)).toEqual([])
    expect(rows[0].flags).toContain('miscounted')
    expect(rms(rows.map((row) => errorDeg(row, unit(120, 60))))).toBeGreaterThan(20)
  })
})
