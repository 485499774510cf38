import { describe, expect, test } from 'vitest'
import { repaired } from '../../main/engine/array/faults'
import { toStation } from '../../main/formats/station/station-file'
import { trackRows } from '../../main/library/analysis/analyze'
import { wordNotices } from '../../main/wording'
import { faultText } from '../../main/wording/faults'
import { analyze, CONTEXT, okRows, prepare } from '../support/analyze'
import { circle, errorDeg, gaussian, unit } from '../support/signal'
import { carrier, hiss, microphones, radio, record, VHF_HZ } from '../support/waves'

const SEEDS = Number(process.env.FAULT_SEEDS ?? 2)
const UNEVEN = [
  [0, 0, 0],
  [0.9, 0.1, 0],
  [0.3, 0.8, 0],
  [-0.6, 0.7, 0],
  [-0.8, -0.3, 0],
  [0.2, -0.9, 0],
]
const SIX = radio(UNEVEN)
const BAND = hiss(2, 0, 2500)
const TONE = carrier(2, 1500)

const withTerms = (station, termsOf) => ({
  ...station,
  elements: station.elements.map((element, i) => ({ ...element, ...termsOf(i) })),
})

/** `change` takes a frame's I/Q pairs and the frame before, and gives the pairs as recorded. */
function rewired({ samples, channels, rateHz }, change) {
  const pairsAt = (at) => Array.from({ length: channels / 2 }, (_, k) => [samples[at + 2 * k], samples[at + 2 * k + 1]])
  const out = new Float32Array(samples.length)
  for (let at = channels; at < out.length; at += channels)
    out.set(change(pairsAt(at), pairsAt(at - channels)).flat(), at)
  return { samples: out, channels, rateHz }
}
const turn = (indices, deg) => (pairs) => {
  const [cos, sin] = [Math.cos((deg * Math.PI) / 180), Math.sin((deg * Math.PI) / 180)]
  return pairs.map(([i, q], k) => (indices.includes(k) ? [i * cos - q * sin, i * sin + q * cos] : [i, q]))
}

async function judged(capture, station, settings) {
  const [analysis, rows] = [prepare(capture, station, settings), []]
  for await (const batch of trackRows(analysis, CONTEXT)) rows.push(...batch)
  const faults = analysis.notices.find(({ code }) => code === 'fault-found')?.faults ?? []
  return { rows, faults, ...wordNotices(analysis.notices, 'commandLine') }
}

const [A, B, C, D, E] = toStation(SIX).elements.map(({ name }) => name)
const CABLED = withTerms(SIX, (i) => ({ cableDelayNs: [0, 1.1, -0.7, 2.3, 0.4, -1.9][i] }))

describe.each([
  [`${C} is reversed`, turn([2], 180), SIX],
  [`${A} is reversed`, turn([0], 180), CABLED],
  [`${B} and ${E} are swapped`, (pairs) => [0, 4, 2, 3, 1, 5].map((k) => pairs[k]), SIX],
  [`${B} and ${D} are swapped`, (pairs) => [0, 3, 2, 1, 4, 5].map((k) => pairs[k]), CABLED],
  [`the elements are all shifted along the channels, with ${A} on channel 2`, (p) => [p[5], ...p.slice(0, 5)], SIX],
  [`${D} is a sample late`, (pairs, before) => pairs.with(3, before[3]), SIX],
  [`the phase of ${C} and ${D} is turned by 90°`, turn([2, 3], 90), SIX],
  [`the phase of ${B} is turned by 130°`, turn([1], 130), SIX],
  ['I and Q are exchanged', (pairs) => pairs.map(([i, q]) => [q, i]), CABLED],
])('%s', (text, change, station) => {
  test.each([
    ['a band', hiss(2, -900, 2500), {}],
    ['a smoothed tone', carrier(2, 800), { smooth: true }],
  ])('is named from %s, and its repair gives the bearing', { tags: 'slow' }, async (_, wave, settings) => {
    const capture = rewired(record(station, [[wave, 75, 35]], { cn0: 58 }), change)
    const { rows, faults, warnings } = await judged(capture, station, settings)
    expect(faults.map(faultText)[0]).toBe(text)
    expect(warnings.join()).toContain(text)
    expect(rows.map(({ status, flags }) => [status, flags.includes('wiring')])).toEqual(
      Array(2).fill(['ambiguous', true]),
    )
    const after = await judged(capture, repaired(toStation(station), faults[0]))
    expect(after.faults).toEqual([])
    expect(okRows(after.rows).filter((row) => errorDeg(row, unit(75, 35)) < 0.5)).toHaveLength(2)
  })
})

test('a late sample and a quarter turn, which a tone at a quarter of the rate cannot tell apart, are both named', async () => {
  const capture = rewired(record(SIX, [[carrier(2, 2048), 20, 50]], { cn0: 60 }), turn([1], 270))
  const { faults, warnings } = await judged(capture, SIX)
  expect(faults.map(faultText).sort()).toEqual([`${B} is a sample late`, `the phase of ${B} is turned by 270°`])
  expect(warnings.join()).toContain('cannot tell which')
})

test('four elements and one direction accuse nothing, and say that they cannot tell', async () => {
  const square = radio(circle(4, 0.5))
  const capture = rewired(record(square, [[TONE, 20, 70]], { cn0: 60 }), turn([1], 90))
  const { faults, notes } = await judged(capture, square)
  expect(faults).toEqual([])
  expect(notes.join()).toContain('4 elements cannot tell them apart')
})

test('every row of a long track is flagged, in order, though rows stream', { tags: 'slow' }, async () => {
  const capture = rewired(record(SIX, [[carrier(4, 1500), 200, 20]], { cn0: 45 }), turn([4], 180))
  const { rows } = await judged(capture, SIX, { windowS: 0.125 })
  expect(rows.map(({ timeS }) => timeS)).toEqual(Array.from({ length: 32 }, (_, i) => (i + 0.5) / 8))
  expect(rows.every(({ flags }) => flags.includes('wiring'))).toBe(true)
})

const from = (normal) => [180 * normal(), 10 + Math.min(60, Math.abs(30 * normal()))]
test.each([
  [
    'an echo',
    (st, n) => [
      st,
      [
        [TONE, ...from(n)],
        [TONE, ...from(n), 0.5, 1e-8 * n()],
      ],
      55,
    ],
  ],
  [
    'two sources',
    (st, n) => [
      st,
      [
        [BAND, ...from(n)],
        [hiss(2, 0, 2500, 9), ...from(n), 0.5],
      ],
      55,
    ],
  ],
  ['a weak signal', (st, n) => [st, [[TONE, ...from(n)]], 17]],
  ['unknown cables', (st, n) => [withTerms(st, () => ({ cableDelayNs: 20 * n() })), [[TONE, ...from(n)]], 55]],
  [
    'slightly unequal cables',
    (st, n) => [withTerms(st, () => ({ cableDelayNs: 0.4 * n() })), [[BAND, ...from(n)]], 55],
  ],
])('%s is not blamed on the wiring', { tags: 'slow', timeout: 600_000 }, async (_, scene) => {
  const accused = []
  for (let seed = 1; seed <= SEEDS; seed++) {
    for (const count of [5, 6, 8]) {
      const station = radio(circle(count, 0.8))
      const [real, arrivals, cn0] = scene(station, gaussian(1000 * seed + count))
      const { faults } = await judged(record(real, arrivals, { cn0, seed }), station)
      if (faults.length > 0) accused.push([seed, count, faultText(faults[0])])
    }
  }
  expect(accused).toEqual([])
})

test("a room's echoes are not blamed on the wiring", { tags: 'slow', timeout: 600_000 }, async () => {
  const [station, sound] = [microphones(circle(6, 0.06)), hiss(2, 300, 3500)]
  for (let seed = 1; seed <= SEEDS; seed++) {
    const normal = gaussian(seed)
    const echoes = Array.from({ length: 5 }, () => [sound, ...from(normal), 0.4, 0.003 * Math.abs(normal())])
    const capture = record(station, [[sound, ...from(normal)], ...echoes], { cn0: 60, seed })
    expect((await judged(capture, station)).faults).toEqual([])
  }
})

describe('cautions', () => {
  const capture = record(SIX, [[TONE, 75, 35]], { cn0: 60 })
  const calibrated = (frequencyHz, more = {}, cableDelaySdNs = undefined) => {
    const station = toStation(SIX)
    const feeds = station.elements.map(({ name, channel }) => ({
      ...{ name, channel, cableDelayNs: 0, audioDelayUs: 0, phaseOffsetDeg: 0 },
      ...{ phaseSdDeg: 0.01, cableDelaySdNs },
    }))
    const fit = { periodNs: 1e9 / frequencyHz, windows: 4, residualBeforeDeg: 1, residualAfterDeg: 0, rotationDeg: 0 }
    const about = { method: 'common-signal', time: '2025-01-01T00:00:00.000Z', program: 'test', captures: [] }
    return { ...station, calibration: { ...about, ...fit, frequencyHz, reference: A, feeds, warnings: [], ...more } }
  }

  test.each([
    ['never calibrated', SIX, ['uncalibrated']],
    ['with a typed offset', withTerms(SIX, (i) => ({ cableDelayNs: i && 1e-4 })), []],
    ['calibrated within Doppler', calibrated(VHF_HZ + 3500), []],
    ['calibrated elsewhere', calibrated(0.9 * VHF_HZ), ['other-carrier']],
    ['calibrated at two carriers', calibrated(0.9 * VHF_HZ, { frequenciesHz: [0.9 * VHF_HZ, 0.8 * VHF_HZ] }), []],
  ])('a station %s', async (_, station, flags) => {
    const { rows, notes } = await judged(capture, station)
    expect(rows.map((row) => [row.status, row.flags])).toEqual(Array(2).fill(['ok', flags]))
    expect(notes.filter((note) => note.includes('flagged'))).toHaveLength(flags.length)
  })

  test("a delay's error widens the bearing's in proportion to the distance in frequency", async () => {
    const sdAt = async (awayHz) => (await analyze(capture, calibrated(VHF_HZ + 500 - awayHz, {}, 1)))[0].azimuthSdDeg
    const [same, near, far] = [await sdAt(0), await sdAt(5e6), await sdAt(1e7)]
    expect(near).toBeGreaterThan(10 * same)
    expect(far / near).toBeCloseTo(2, 1)
  })
})
