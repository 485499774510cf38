import { expect, test } from 'vitest'
import { requireFaultsFit } from '../../main/engine/simulate/hardware'
import { scenarioSchema } from '../../main/formats/laboratory'
import { toStation } from '../../main/formats/station/station-file'
import { simulatePiece } from '../../main/library/simulation/piece'
import { circle } from '../support/signal'
import { radio } from '../support/waves'

const station = toStation(radio(circle(4, 0.5)))
const FRAMES = 400

/** Each channel as a list of [I, Q], scaled so that the first has an RMS of 1. */
function channelsWith(faults, { first = 0, waveform } = {}) {
  const emitters = [{ path: { azimuthDeg: 70, elevationDeg: 20 }, offsetHz: 0, levelDb: 0, waveform }]
  const scenario = { station, emitters, durationS: 2, sampleRateHz: 8000, cn0DbHz: 140, seed: 1, bits: 16, faults }
  const bytes = Buffer.from(simulatePiece(scenarioSchema.parse(scenario), first, first + FRAMES))
  const at = (n, k) => bytes.readInt16LE(2 * (8 * n + k))
  const channels = [0, 2, 4, 6].map((k) => Array.from({ length: FRAMES }, (_, n) => [at(n, k), at(n, k + 1)]))
  const rms = Math.hypot(...channels[0].flat()) / Math.sqrt(FRAMES)
  return channels.map((pairs) => pairs.map(([i, q]) => [i / rms, q / rms]))
}
const worstGap = (a, b) => Math.max(...a.flat(2).map((value, k, _, other = b.flat(2)) => Math.abs(value - other[k])))
const times = (pairs, re, im = 0) => pairs.map(([i, q]) => [i * re - q * im, i * im + q * re])
const [A, B, C, D] = channelsWith(undefined)

test.each([
  [{ reversed: [3] }, [A, B, times(C, -1), D]],
  [{ swapped: [2, 4] }, [A, D, C, B]],
  [{ shiftedBy: 1 }, [D, A, B, C]],
  [{ turnsDeg: [0, 90] }, [A, times(B, 0, 1), C, D]],
  [{ gainsDb: [0, 20] }, [A, times(B, 10), C, D]],
  // The tone is at an eighth of the rate.
  [{ lagsSamples: [0, 2.5] }, [A, times(B, Math.cos(0.625 * Math.PI), -Math.sin(0.625 * Math.PI)), C, D]],
  [{ isIqExchanged: true }, [A, B, C, D].map((pairs) => pairs.map(([i, q]) => [q, i]))],
])('the simulator makes %j', (faults, expected) => {
  const cut = (channels) => channels.map((pairs) => pairs.slice(0, 20))
  expect(worstGap(cut(channelsWith(faults)), cut(expected))).toBeLessThan(0.01)
})

test('a channel thousands of samples late holds what the others heard then', () => {
  const waveform = { kind: 'noise' }
  const [late, before] = [
    channelsWith({ lagsSamples: [3000] }, { first: 5000, waveform }),
    channelsWith({}, { first: 2000, waveform }),
  ]
  expect(worstGap([late[0].slice(0, 50)], [before[0].slice(0, 50)])).toBeLessThan(0.01)
  expect(
    channelsWith({ lagsSamples: [3000] }, { waveform })[0]
      .flat()
      .every(Number.isFinite),
  ).toBe(true)
})

test('neighbours couple, and the far corner does not', () => {
  const mixed = A.map((pair, n) => pair.map((value, k) => value + 0.1 * (B[n][k] + D[n][k])))
  const expected = times(mixed, 1 / Math.hypot(...mixed[0]))
  expect(worstGap([channelsWith({ couplingDb: -20 })[0].slice(0, 20)], [expected.slice(0, 20)])).toBeLessThan(0.01)
})

test('a fault that the station cannot have is refused', () => {
  expect(() => requireFaultsFit(station, { reversed: [5] })).toThrow('element 5')
  const real = { ...station, receiver: { ...station.receiver, sampling: 'real' } }
  expect(() => requireFaultsFit(real, { isIqExchanged: true })).toThrow('no I and Q')
})
