import { describe, expect, test } from 'vitest'
import { repaired } from '../../main/engine/array/faults'
import { toStation } from '../../main/formats/station/station-file'
import { calibrateFrom } from '../../main/library/calibration/calibrate'
import { surveyCapture } from '../../main/library/survey'
import { analyze, CONTEXT, captureOf, noticesOf, okRows } from '../support/analyze'
import { circle } from '../support/signal'
import { azimuthError, carrier, hiss, radio, record, VHF_HZ } from '../support/waves'
import { worded } from '../support/wording'

const SPLITTER = { kind: 'splitter' }
const ringAt = (hz) => radio(undefined, { carrierHz: hz, localOscillatorHz: hz - 1000 })
const RING = ringAt(VHF_HZ)
const withTerms = (station, terms) => ({
  ...station,
  elements: station.elements.map((element, i) => ({
    ...element,
    ...Object.fromEntries(Object.entries(terms).map(([key, values]) => [key, values[i]])),
  })),
})

/** A flat array hears the zenith as it does a splitter. */
const split = (real, wave, options) => record(real, [[wave, 0, 90]], { cn0: 62, ...options })

const solve = worded(async (recordings, station, reference, tuningsHz = []) => {
  const takes = recordings.map((one, i) => ({ capture: captureOf(one), settings: { tunedHz: tuningsHz[i] } }))
  return (await calibrateFrom(takes, toStation(station), reference, CONTEXT, {})).station
})

/** With a tone at each end of the band, and with noise across it. */
async function worstErrorDeg(real, solved) {
  const errors = []
  for (const wave of [carrier(2, -800), carrier(2, 2800), hiss(2, -500, 2500, 9)]) {
    const rows = okRows(await analyze(record(real, [[wave, 205, 35]], { cn0: 70 }), solved))
    expect(rows).toHaveLength(2)
    errors.push(...rows.map((row) => Math.hypot(azimuthError(row, 205), row.elevationDeg - 35)))
  }
  return Math.max(...errors)
}

const STARTS = [
  { audioDelayUs: [0, 81_234.5, -60_017.3, 49.7, 20_400.1], cableDelayNs: [0, 2.1, -1.3, 3.3, 0.4] },
  { audioDelayUs: [0, -9_000.4, 33_333.3, -71_000.9, 5], cableDelayNs: [0, -3, 1.9, 0.2, -2.2] },
]
const NOISE = hiss(4, -3500, 3500)

describe('receivers that start apart', () => {
  test('are aligned from split noise, and then surveyed as well', { tags: 'slow' }, async () => {
    const real = withTerms(RING, STARTS[0])
    const solved = await solve([split(real, NOISE, { gains: [1, 0.5, 1, 2, 1] })], RING, SPLITTER)
    solved.elements.forEach(({ audioDelayUs }, i) => {
      expect(Math.abs(audioDelayUs - STARTS[0].audioDelayUs[i])).toBeLessThan(0.3)
    })
    expect(solved.calibration.feeds.slice(1).map(({ gainDb }) => Math.round(gainDb) + 0)).toEqual([-6, 0, 6, 0])
    expect(await worstErrorDeg(real, solved)).toBeLessThan(0.2)
    const heard = captureOf(record(real, [[hiss(2, 0, 2000), 77, 30]], { cn0: 55 }))
    const { rows } = await surveyCapture(heard, solved, {}, CONTEXT.pool)
    expect(rows.map(({ azimuthDeg }) => Math.round(azimuthDeg))).toEqual([77])
  })

  test("take a fresh reference, and keep the antennas' part", { tags: 'slow' }, async () => {
    const antennasNs = [0, 0.8, -0.6, 0.3, 1.1]
    const onAir = (start) =>
      withTerms(RING, { ...start, cableDelayNs: start.cableDelayNs.map((ns, i) => ns + antennasNs[i]) })
    const benched = await solve([split(withTerms(RING, STARTS[0]), NOISE)], RING, SPLITTER)
    const mast = record(onAir(STARTS[0]), [[carrier(4, 1000), 40, 10]], { cn0: 65 })
    const whole = await solve([mast], benched, { kind: 'direction', azimuthDeg: 40, elevationDeg: 10 })
    const restarted = split(withTerms(RING, STARTS[1]), NOISE, { seed: 2 })
    const fresh = await solve([restarted], whole, { ...SPLITTER, isRefresh: true })
    expect(fresh.calibration).toMatchObject({ method: 'known-direction', refreshed: expect.any(String) })
    expect(await worstErrorDeg(onAir(STARTS[1]), fresh)).toBeLessThan(0.25)
  })

  test('cannot be refreshed if no splitter came before the antennas', { tags: 'slow' }, async () => {
    const mast = record(RING, [[carrier(4, 1000), 40, 10]], { cn0: 65 })
    const whole = await solve([mast], RING, { kind: 'direction', azimuthDeg: 40, elevationDeg: 10 })
    await expect(solve([mast], whole, { ...SPLITTER, isRefresh: true })).rejects.toThrow('which part')
  })
})

test('a narrow reference invents no audio delays', async () => {
  const solved = await solve([split(RING, hiss(4, 800, 1200), { cn0: 45 })], RING, SPLITTER)
  expect(solved.elements.map(({ audioDelayUs }) => audioDelayUs)).toEqual([0, 0, 0, 0, 0])
})

test('two carriers settle a long cable, and part it from a reversed antenna', { tags: 'slow' }, async () => {
  const [cableDelayNs, gains] = [
    [0, 1.5, -2, 23, 0.7],
    [1, 1, -1, 1, 1],
  ]
  const carriersHz = [VHF_HZ, 131e6]
  const takes = carriersHz.map((hz) => split(withTerms(ringAt(hz), { cableDelayNs }), carrier(4, 1000), { gains }))
  const solved = await solve(
    takes,
    RING,
    SPLITTER,
    carriersHz.map((hz) => hz - 1000),
  )
  solved.elements.forEach((element, i) => {
    expect(element.cableDelayNs).toBeCloseTo(cableDelayNs[i], 1)
    expect(Math.abs(Math.abs(element.phaseOffsetDeg) - (gains[i] < 0 ? 180 : 0))).toBeLessThan(2)
  })
  expect(solved.calibration.frequenciesHz.map(Math.round)).toEqual([131e6, VHF_HZ])
})

test('repairing a swap keeps the lags of the channels', { tags: 'slow' }, async () => {
  const six = withTerms(radio(circle(6, 0.8)), { audioDelayUs: [0, 30_000, 0, -20_000, 50_000, 0] })
  const swapped = {
    ...six,
    elements: six.elements.map((element, i) => ({ ...element, ...placeOf(six.elements[[0, 4, 2, 3, 1, 5][i]]) })),
  }
  const capture = record(swapped, [[hiss(4, 0, 2000), 75, 35]], { cn0: 55 })
  const { faults } = (await noticesOf(capture, six)).find(({ code }) => code === 'fault-found')
  const rows = okRows(await analyze(capture, repaired(toStation(six), faults[0])))
  expect(rows.map(({ azimuthDeg }) => Math.round(azimuthDeg))).toEqual([75, 75, 75, 75])
})

const placeOf = ({ eastM, northM }) => ({ eastM, northM })
