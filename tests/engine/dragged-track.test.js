import { expect, test } from 'vitest'
import { createDraggedTrack } from '../../main/engine/track/drag/dragged-track'
import { toStation } from '../../main/formats/station/station-file'
import { createCache } from '../../main/library/analysis/cache'
import { dragBasisOf } from '../../main/library/analysis/drag-basis'
import { analyze, CONTEXT, okRows, prepare } from '../support/analyze'
import { recordCoupled, ringCoupling, withCoupling } from '../support/coupled'
import { saveWav } from '../support/files'
import { circle, cosineError, ell, flyby, render, stationFile, unit } from '../support/signal'
import { carrier, hiss, radio, record } from '../support/waves'

const withDelays = (station, delaysNs) => ({
  ...station,
  elements: station.elements.map((element, i) => ({ ...element, cableDelayNs: delaysNs[i] ?? 0 })),
})

/** A track analysed with no delays, as the page holds it, and the service's own track for any others. */
async function dragging(capture, station, settings = {}) {
  const [path, context] = [saveWav(capture), { ...CONTEXT, cache: createCache() }]
  const exact = (delaysNs) => analyze(path, withDelays(station, delaysNs), settings, context)
  const rows = await exact([])
  const basis = dragBasisOf(prepare(path, station, settings), context)
  const track = createDraggedTrack(JSON.parse(JSON.stringify(basis)), rows)
  // The second element is the one in hand, and was picked up at 3 ns.
  const dragged = (delaysNs) => track(1, toStation(withDelays(station, delaysNs.with(1, 3))))(delaysNs[1])
  return { track, exact, dragged }
}

const directionOf = (row) => unit(row.azimuthDeg, row.elevationDeg)
const azimuthSds = (row, [east, north]) =>
  Math.abs(((row.azimuthDeg - (Math.atan2(east, north) * 180) / Math.PI + 540) % 360) - 180) / row.azimuthSdDeg

const PASS = flyby(4, 400e3)
const FIXED = { direction: () => unit(110, 35) }
const SEVEN = ell(10, 25, 55)
const HILL = ell(10, 22).map((place, i) => [...place, [0, 3, -2, 6, 1][i]])
const COUPLING = ringCoupling(5)

const tone = (places, cn0) => ({
  station: stationFile(places),
  source: PASS,
  capture: (station) => render(station, [PASS], { seconds: 8, rateHz: 3000, cn0 }),
})
const band = {
  station: radio(),
  source: FIXED,
  capture: (station) => record(station, [[hiss(4, 0, 2000), 110, 35]], { cn0: 50 }),
}
const coupled = {
  station: withCoupling(radio(), COUPLING),
  source: FIXED,
  capture: (station) => recordCoupled(station, COUPLING, carrier(4, 900), () => [110, 35], { cn0: 40 }),
}

// Each case gives how near the dragged directions must be to the exact ones, in cosines. Rows that were doubtful before
// the drag were not smoothed, and stay as noisy as one window.
test.each([
  ['three elements', tone(ell(10), 35), {}, 1e-4],
  ['three elements, smoothed', tone(ell(10), 35), { smooth: true }, 0.03],
  ['seven elements', tone(SEVEN, 35), {}, 1e-4],
  ['seven elements and a faint tone, smoothed', tone(SEVEN, 12), { smooth: true }, 0.03],
  ['lobes that a sector settles', tone(ell(17), 35), { estimator: 'cpsd', azimuthsDeg: [60, 160] }, 1e-4],
  ['a hill', tone(HILL, 35), { estimator: 'music' }, 0.01],
  ['a band', band, {}, 1e-3],
  ['a band, smoothed', band, { smooth: true }, 0.01],
  ['coupled antennas', coupled, {}, 3e-3],
])(
  'a dragged delay gives the exact track, and the true one at the true delays: %s',
  { tags: 'slow' },
  async (_, scene, settings, near) => {
    const { station, source, capture } = scene
    const inNs = (turns) => turns.map((turn) => (1e9 * turn) / station.receiver.carrierHz)
    const trueTurns = [0, 0.13, -0.05]
    const { dragged, exact } = await dragging(capture(withDelays(station, inNs(trueTurns))), station, settings)

    for (const turns of [[0, 0.002, 0], trueTurns, [0, 0.15, -0.05], [0, -0.3, -0.05], [0, 1.13, -0.05]]) {
      const [rows, wanted] = [dragged(inNs(turns)), await exact(inNs(turns))]
      expect(rows.map(({ timeS, cn0DbHz }) => [timeS, !cn0DbHz])).toEqual(wanted.map(({ timeS }) => [timeS, false]))
      for (const [i, row] of rows.entries()) {
        // Only the whole track can show a fault in the wiring.
        const isSure = wanted[i].status === 'ok' || wanted[i].flags.includes('wiring')
        if (row.status !== 'ok') continue
        expect(isSure, `${turns} at ${row.timeS} s`).toBe(true)
        expect(cosineError(row, directionOf(wanted[i])), `${turns}`).toBeLessThan(near)
        expect(row.azimuthSdDeg, `${turns}`).toBeGreaterThan(0.5 * wanted[i].azimuthSdDeg)
      }
    }

    const rows = dragged(inNs(trueTurns))
    expect(okRows(rows)).toHaveLength(rows.length)
    for (const row of rows) {
      expect(azimuthSds(row, source.direction(row.timeS))).toBeLessThan(4)
      expect(cosineError(row, source.direction(row.timeS))).toBeLessThan(0.03)
    }
  },
)

test('a delay that leaves no direction fitting makes every dragged row doubtful', async () => {
  const { station, capture } = tone(SEVEN, 35)
  const { dragged } = await dragging(capture(station), station)
  expect(okRows(dragged([0, 0]))).toHaveLength(8)
  expect(dragged([0, 20]).map(({ status, flags }) => [status, flags.includes('poor-fit')])).toEqual(
    Array(8).fill(['ambiguous', true]),
  )
})

test('swapped cables keep every dragged row doubtful', async () => {
  const { station, capture } = tone(SEVEN, 35)
  const swapped = stationFile(SEVEN, { channel: [1, 4, 3, 2, 5, 6, 7] })
  const { dragged, exact } = await dragging(capture(swapped), station)
  expect((await exact([])).filter(({ flags }) => flags.includes('wiring'))).toHaveLength(8)
  expect(dragged([0, 1]).map(({ status, flags }) => [status, flags.includes('wiring')])).toEqual(
    Array(8).fill(['ambiguous', true]),
  )
})

test('two sources in one band are left to the service', async () => {
  const station = radio(circle(7, 0.9))
  const arrivals = [
    [hiss(2, 0, 2000, 1), 110, 35],
    [hiss(2, 0, 2000, 2), 250, 20, 0.8],
  ]
  const { track, exact } = await dragging(record(station, arrivals, { cn0: 55 }), station, { sources: 2 })
  expect(okRows(await exact([]))).toHaveLength(4)
  expect(track).toBeUndefined()
})
