import { expect, test } from 'vitest'
import { analyze, captureFromSamples } from '../../main/library'
import { arraysOf, expectFrom, failureOf } from '../support/script'
import { CARRIER_HZ, circle, ell, fixedTone, render, stationFile, unit } from '../support/signal'
import { azimuthError, hiss, radio, record } from '../support/waves'

const trackOf = (signal, station, estimator, options) =>
  analyze(captureFromSamples(arraysOf(signal), { sampleRateHz: signal.rateHz }), {
    station,
    estimator,
    ...options,
  }).toArray()

const station = stationFile(circle(5, 7), { cableDelayNs: [0, 12, -7, 3, 20] })
const tone = render(station, [fixedTone(235, 52, 40)], { seconds: 3, cn0: 50 })
const always =
  (...answers) =>
  () =>
    answers.map(([azimuthDeg, elevationDeg]) => ({ azimuthDeg, elevationDeg }))

/** Σ aᴴ·R·a over the band. */
function powerAt(subbands, direction) {
  let power = 0
  for (const { covariance: r, steering } of subbands) {
    const { re, im } = steering(direction)
    for (const i of re.keys())
      for (const j of re.keys())
        power += r.re[i][j] * (re[i] * re[j] + im[i] * im[j]) + r.im[i][j] * (im[i] * re[j] - re[i] * im[j])
  }
  return power
}

function beamformer({ subbands }) {
  let best = { azimuthDeg: 180, elevationDeg: 45, power: 0 }
  for (const [step, across, up] of [
    [9, 20, 4],
    [2, 4, 4],
    [0.4, 4, 4],
    [0.08, 4, 4],
  ]) {
    const centre = best
    for (let i = -across; i <= across; i++) {
      for (let j = -up; j <= up; j++) {
        const direction = { azimuthDeg: centre.azimuthDeg + i * step, elevationDeg: centre.elevationDeg + j * step }
        const power = powerAt(subbands, direction)
        if (power > best.power) best = { ...direction, power }
      }
    }
  }
  return [best]
}

test('a beamformer finds a tone, through unequal cables', async () => {
  expectFrom(await trackOf(tone, station, beamformer), 3, 235, 52)
})

test('and a wide band', async () => {
  expectFrom(await trackOf(record(radio(), [[hiss(2, 0, 2000), 70, 30]], { cn0: 60 }), radio(), beamformer), 2, 70, 30)
})

test('the covariance has the phases and the scale that the contract states, without a dead element', async () => {
  const dead = { ...tone, samples: tone.samples.map((value, i) => (i % 5 === 1 ? 0 : value)) }
  const seen = []
  const rows = await trackOf(dead, station, (observation) => seen.push(observation) && [])
  expect(rows.map(({ status }) => status)).toEqual(Array(3).fill('no-signal'))
  const { sources, positionsM, waveSpeedMps, subbands } = seen[1]
  const [{ frequencyHz, covariance }] = subbands
  expect([sources, positionsM.length, subbands.length, Math.round(frequencyHz)]).toEqual([1, 4, 1, CARRIER_HZ + 40])
  const [u, [first, , third]] = [unit(235, 52), circle(5, 7)]
  const baselineM = [0, 1].map((axis) => third[axis] - first[axis])
  for (const axis of [0, 1]) expect(positionsM[1][axis] - positionsM[0][axis]).toBeCloseTo(baselineM[axis], 6)
  const phaseRad = (2 * Math.PI * frequencyHz * (baselineM[0] * u[0] + baselineM[1] * u[1])) / waveSpeedMps
  expect(Math.atan2(covariance.im[1][0], covariance.re[1][0])).toBeCloseTo(phaseRad, 1)
  expect(Math.abs(10 * Math.log10(covariance.re[0][0]) - 50)).toBeLessThan(1.5)
})

test('answers go to the nearest sources, whatever their order', async () => {
  const arrivals = [
    [hiss(2, 0, 2000, 1), 70, 30],
    [hiss(2, 0, 2000, 2), 200, 50, 0.7],
  ]
  const rows = await trackOf(record(radio(), arrivals, { cn0: 60 }), radio(), always([200, 50], [70, 30], [5, 5]), {
    sources: 2,
  })
  expectFrom(
    rows.filter(({ source }) => source === 1),
    2,
    70,
    30,
    1e-6,
  )
  expectFrom(
    rows.filter(({ source }) => source === 2),
    2,
    200,
    50,
    1e-6,
  )
})

const SHAPES = {
  flat: circle(5, 7),
  sloping: circle(5, 7).map(([east, north]) => [east, north, 0.4 * east]),
  solid: [...ell(8), [0, 0, 7], [5, 5, 2]],
}

test.each(Object.keys(SHAPES).flatMap((shape) => [8, 52, 85].map((elevationDeg) => [shape, elevationDeg])))(
  'on a %s array at %i°, no wrong answer is both ok and outside its error bars',
  { tags: 'slow' },
  async (shape, elevationDeg) => {
    const station = stationFile(SHAPES[shape])
    const answers = [0, 1, -8, 25, 180].flatMap((across) =>
      [0, 3, -7, -2 * elevationDeg].map((up) => ({
        azimuthDeg: (235 + across) % 360,
        elevationDeg: elevationDeg + up,
      })),
    )
    const signal = render(station, [fixedTone(235, elevationDeg, 40)], { seconds: answers.length, cn0: 50 })
    const left = [...answers]
    const rows = await trackOf(signal, station, () => [left.shift()])
    expect(rows[0].status).toBe('ok')
    for (const [i, row] of rows.entries()) {
      if (row.status !== 'ok') continue
      const answer = JSON.stringify(answers[i])
      if (answers[i].elevationDeg > 0) expect(azimuthError(row, answers[i].azimuthDeg)).toBeCloseTo(0, 6)
      expect(Math.abs(azimuthError(row, 235)), answer).toBeLessThan(3 * row.azimuthSdDeg)
      expect(Math.abs(row.elevationDeg - elevationDeg), answer).toBeLessThan(3 * row.elevationSdDeg)
    }
  },
)

test.each([{}, { azimuthsDeg: [200, 270] }])(
  'an answer far from the fit is ambiguous and has no error bars, with %j',
  async (options) => {
    const rows = await trackOf(tone, station, always([55, 52]), options)
    expect(rows.map(({ status }) => status)).toEqual(Array(3).fill('ambiguous'))
    expect(rows[0].flags).toContain('off-peak')
    expect(rows[0]).not.toHaveProperty('azimuthSdDeg')
  },
)

test('it cannot state its own error bars, or find a source in noise', async () => {
  const boast = () => [{ azimuthDeg: 237, elevationDeg: 52, azimuthSdDeg: 1e-6, status: 'ok' }]
  expect((await trackOf(tone, station, boast))[0].azimuthSdDeg).toBeGreaterThan(1)
  const rows = await trackOf(render(station, [], { seconds: 3 }), station, boast)
  expect(rows.map(({ status }) => status)).toEqual(Array(3).fill('no-signal'))
})

test.each([
  ['returned undefined. It must return a list', () => {}],
  ['It must return a list', () => ({ azimuthDeg: 1, elevationDeg: 2 })],
  ['NaN for [0].azimuthDeg', always([Number.NaN, 2])],
  ['120 for [1].elevationDeg', always([1, 2], [1, 120])],
  ['undefined for [0].azimuthDeg', () => [null]],
  ['cannot be async', () => Promise.reject(new Error('late'))],
  ['failed: steering takes', ({ subbands }) => subbands[0].steering(10, 20)],
])('a bad estimator is told: %s', async (cause, estimator) => {
  const error = await failureOf(() => trackOf(tone, station, estimator))
  expect(error).toMatchObject({ code: 'bad-estimator', message: expect.stringContaining(cause) })
})

test.each(['smooth', 'modes'])('%s, which would pass it by, is refused', async (option) => {
  const error = await failureOf(() => trackOf(tone, station, beamformer, { [option]: true }))
  expect(error).toMatchObject({ code: 'bad-option', message: expect.stringContaining(option) })
})
