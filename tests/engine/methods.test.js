import { describe, expect, test } from 'vitest'
import { analyze, okRows } from '../support/analyze'
import { saveWav } from '../support/files'
import { circle, ell, errorDeg, fixedTone, gaussian, render, rms, stationFile, unit } from '../support/signal'

const GRID = stationFile([0, 9, 18].flatMap((east) => [0, 9, 18].map((north) => [east, north])))

describe.each(['music', 'capon', 'esprit'])('%s', (estimator) => {
  test('keeps two sources apart and their numbers fixed, while they trade places in strength', async () => {
    const sources = [
      { ...fixedTone(100, 50, 100), amplitude: (t) => (t < 10 ? 1 : 0.4) },
      { ...fixedTone(125, 56, 104.3), amplitude: (t) => (t < 15 || t > 18 ? 0.7 : 0) },
    ]
    const rows = await analyze(render(GRID, sources, { seconds: 30, cn0: 45 }), GRID, { estimator, sources: 2 })
    expect(rows.filter((row) => row.status !== 'ok').map((row) => [row.timeS, row.source])).toEqual([
      [15.5, 2],
      [16.5, 2],
      [17.5, 2],
    ])
    for (const row of okRows(rows)) {
      expect(errorDeg(row, sources[row.source - 1].direction())).toBeLessThan(estimator === 'esprit' ? 2 : 1)
      expect(row.frequencyHz).toBeCloseTo(14_099_000 + [100, 104.3][row.source - 1], 0)
    }
    const scores = okRows(rows).map((row) => (row.elevationDeg - [50, 56][row.source - 1]) / row.elevationSdDeg)
    expect(rms(scores)).toBeGreaterThan(0.4)
    expect(rms(scores)).toBeLessThan(1.3)
  })

  test('separates three', async () => {
    const sources = [fixedTone(10, 30, -50), fixedTone(140, 60, 20, 0.8), fixedTone(250, 45, 210, 0.6)]
    const rows = await analyze(render(GRID, sources, { seconds: 1, cn0: 55 }), GRID, { estimator, sources: 3 })
    expect(rows.map((row, i) => errorDeg(row, sources[i].direction()) < 0.3)).toEqual([true, true, true])
  })
})

describe('gcc-phat on a voice at a microphone square', () => {
  const places = [
    [0.05, 0.05],
    [0.05, -0.05],
    [-0.05, -0.05],
    [-0.05, 0.05],
  ]
  const station = stationFile(places, {
    top: { waveSpeedMps: 343 },
    receiver: { carrierHz: 2000, localOscillatorHz: 0, searchHalfWidthHz: 1800 },
  })
  // Syllables of gliding harmonics, and then a pause.
  const voice = (t) => {
    const cycles = 140 * t + 3 * Math.sin(9 * t)
    let total = 0
    for (let k = 2; k < 24; k++) total += Math.sin(2 * Math.PI * k * cycles + k * k) / k
    return t < 4 ? total * Math.max(0, Math.sin(22 * t)) : 0
  }
  const [u, normal] = [unit(305, 35), gaussian(1)]
  const samples = Float32Array.from({ length: 4 * 6 * 16_000 }, (_, i) => {
    const [east, north] = places[i % 4]
    return 0.2 * voice((i >> 2) / 16_000 + (east * u[0] + north * u[1]) / 343) + 0.01 * normal()
  })
  const path = saveWav({ samples, channels: 4, rateHz: 16_000 })

  test.each(['phat', 'roth', 'ml', 'rho-cpsp'])('finds the speaker with the %s weighting', async (weighting) => {
    const rows = await analyze(path, station, { estimator: 'gcc-phat', weighting })
    expect(rows.map((row) => row.status)).toEqual(['ok', 'ok', 'ok', 'ok', 'no-signal', 'no-signal'])
    for (const row of okRows(rows)) {
      expect(errorDeg(row, u)).toBeLessThan(1.5)
      expect(Math.abs(row.azimuthDeg - 305)).toBeLessThan(4 * row.azimuthSdDeg)
    }
  })
})

describe('watson-watt', () => {
  /** North–south loops at `places`, and then the first one's east–west loop, behind 20 ns of cable. */
  function loops(places, azimuthDeg, quadratureDeg = 0) {
    const wired = stationFile([...places, places[0]], {
      cableDelayNs: [...places.map(() => 0), 20],
      phaseOffsetDeg: [...places.map(() => 0), quadratureDeg],
    })
    const signal = render(wired, [fixedTone(azimuthDeg, 20)], { seconds: 1, cn0: 70 })
    const [east, north] = unit(azimuthDeg, 0)
    const station = stationFile(places)
    station.elements[0].secondLoop = { channel: places.length + 1, cableDelayNs: 20 }
    const samples = signal.samples.map((x, i) => x * (i % signal.channels === places.length ? east : north))
    return analyze({ ...signal, samples }, station, { estimator: 'watson-watt' })
  }

  test.each([25, 110, 200, 333])(
    'finds azimuth %d, with the other elements telling front from back',
    async (azimuthDeg) => {
      const [row] = await loops(ell(10), azimuthDeg)
      expect(row).toMatchObject({ status: 'ok', azimuthDeg: expect.closeTo(azimuthDeg, 1), elevationDeg: undefined })
    },
  )

  test('alone, it leaves two opposite bearings', async () => {
    const [row] = await loops([[0, 0]], 230)
    expect(row.status).toBe('ambiguous')
    expect([row, ...row.rivals].map(({ azimuthDeg }) => Math.round(azimuthDeg))).toEqual([50, 230])
  })

  test('a circularly polarised wave is not trusted', async () => {
    expect((await loops(ell(10), 40, 90))[0]).toMatchObject({
      status: 'ambiguous',
      flags: expect.arrayContaining(['elliptical']),
    })
  })
})

test.each([
  [{ estimator: 'watson-watt' }, circle(5, 8), 'both loops wired'],
  [{ estimator: 'esprit', sources: 2 }, circle(5, 8), '2 pairs of elements with the same spacing'],
  [{ estimator: 'esprit' }, ell(25), 'at most half a wavelength'],
  [{ estimator: 'music', sources: 3 }, ell(10), 'at least 4 elements'],
  [{ estimator: 'fft', sources: 2 }, ell(10), 'choose one of ml, gcc-phat, music, capon, esprit'],
  [{ estimator: 'cpsd', signal: 'pulses' }, ell(10), 'cpsd needs a tone. For pulses, choose one of ml,'],
])('%j says why it does not suit', async (settings, places, reason) => {
  const station = stationFile(places)
  await expect(analyze(render(station, [], { seconds: 1 }), station, settings)).rejects.toThrow(reason)
})
