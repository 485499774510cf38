import { range } from 'd3-array'
import { LIGHT_SPEED_MPS, type Station } from '../array/station'
import { TURN } from '../core/angles'
import type { Emitter, Scenario } from './scenario'

const DURATION_S = 40
const CENTRE_HZ = 14_070_000
const ANTENNAS = 7
/** Neighbours are then a third of a wavelength apart, so no direction has a rival. */
const RADIUS_M = 8

const toMillimetres = (metres: number): number => Number(metres.toFixed(3))

const ring = (): Station => ({
  version: 1,
  name: 'Demo ring of seven',
  site: { latitudeDeg: -34.42, longitudeDeg: 19.24, altitudeM: 20 },
  receiver: { carrierHz: CENTRE_HZ, localOscillatorHz: CENTRE_HZ, searchHalfWidthHz: 3800, sampling: 'iq' },
  rotationDeg: 0,
  waveSpeedMps: LIGHT_SPEED_MPS,
  elements: range(ANTENNAS).map((i) => ({
    name: `A${i + 1}`,
    channel: i + 1,
    eastM: toMillimetres(RADIUS_M * Math.sin((TURN * i) / ANTENNAS)),
    northM: toMillimetres(RADIUS_M * Math.cos((TURN * i) / ANTENNAS)),
    upM: 0,
    cableDelayNs: 0,
    audioDelayUs: 0,
    phaseOffsetDeg: 0,
  })),
})

/** Fifteen words a minute. */
const DOT_S = 0.08
/** "CQ CQ DE TEST K". */
const CALL = '-.-. --.-   -.-. --.-   -.. .   - . ... -   -.-     '

function morseSpansS(): [number, number][] {
  const spans: [number, number][] = []
  for (let i = 0, dots = 0; dots * DOT_S < DURATION_S; i++) {
    const mark = CALL[i % CALL.length]
    const length = mark === '-' ? 3 : 1
    if (mark !== ' ') spans.push([dots * DOT_S, (dots + length) * DOT_S])
    dots += length + 1
  }
  return spans
}

const from = (azimuthDeg: number, elevationDeg: number, offsetHz: number, levelDb: number): Emitter => ({
  path: { azimuthDeg, elevationDeg },
  offsetHz,
  levelDb,
})

/** A stretch of the 20 m band. Nothing sits on a harmonic of the mains, or overlaps another in time and frequency. */
export function busyBandScenario(): Scenario {
  const talker = { kind: 'fm', bandwidthHz: 700 } as const
  return {
    station: ring(),
    emitters: [
      from(40, 25, 1025, 0),
      { ...from(310, 35, 625, -2), onSpansS: morseSpansS() },
      { ...from(130, 45, -2725, 3), waveform: { kind: 'am', bandwidthHz: 1400 } },
      { ...from(215, 30, -1425, -2), waveform: { kind: 'bpsk', bandwidthHz: 250 } },
      { ...from(350, 50, -725, 0), waveform: { kind: 'fsk4', bandwidthHz: 400 }, onSpansS: [[4, 34]] },
      {
        ...from(85, 30, 1925, 3),
        waveform: talker,
        onSpansS: [
          [1, 9],
          [20, 28],
        ],
      },
      {
        ...from(265, 40, 1925, 2),
        waveform: talker,
        onSpansS: [
          [10, 19],
          [29, 38],
        ],
      },
      { ...from(175, 20, 3125, 5), waveform: { kind: 'noise', bandwidthHz: 700 }, onSpansS: [[23, 24.5]] },
    ],
    durationS: DURATION_S,
    sampleRateHz: 8000,
    cn0DbHz: 42,
    seed: 1,
    startMs: Date.UTC(2024, 2, 9, 16),
    clutter: { crashes: { perS: 0.5, levelDb: 22 }, hum: { mainsHz: 50, levelDb: -26 } },
    bits: 16,
  }
}
