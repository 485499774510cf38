import type { Station } from '../array/station'
import { usualLayer } from '../sky/layer'
import type { OrbitElements } from '../sky/orbit'
import { HERMANUS_FIELD } from './ionosphere'
import type { Scenario } from './scenario'

/** ZACUBE-1's published elements. Its pass over Hermanus from `START_MS` climbs to 69° in the east. */
export const DEMO_ORBIT: OrbitElements = {
  name: 'ZACUBE-1 (TSHEPISOSAT)',
  catalogNumber: '39417',
  lines: [
    '1 39417U 13066B   15086.16487565  .00002603  00000-0  34482-3 0  9997',
    '2 39417  97.7383 151.7398 0061683  44.8861 315.7315 14.79401313 72504',
  ],
}
export const DEMO_RATE_HZ = 4000
const START_MS = Date.UTC(2015, 2, 29, 20, 40, 2)
const HERMANUS = { latitudeDeg: -34.42, longitudeDeg: 19.24, altitudeM: 20 }
/** Of that pass, as a fraction of the carrier. */
const LARGEST_DOPPLER = 2.5e-5

/** That pass, steady and slightly bent, for any station. Where its Doppler would leave the search band, a fixed source. */
export function demoScenario(station: Station, sampleRateHz: number): Scenario {
  const { carrierHz, searchHalfWidthHz } = station.receiver
  const fits = LARGEST_DOPPLER * carrierHz < searchHalfWidthHz
  return {
    station: { ...station, site: HERMANUS },
    emitters: [
      {
        path: fits ? DEMO_ORBIT : { azimuthDeg: 135, elevationDeg: 55 },
        offsetHz: 0.03 * searchHalfWidthHz,
        levelDb: 0,
      },
    ],
    durationS: 480,
    sampleRateHz,
    cn0DbHz: 34,
    seed: 1,
    startMs: START_MS,
    refraction: 0.02,
    bits: 16,
  }
}

/** That pass as the station at Hermanus would hear it: through a moderate layer, as two rays that beat. */
export function demoPassScenario(hermanus: Station): Scenario {
  const { peakM, scaleM } = usualLayer(0)
  return {
    ...demoScenario(hermanus, DEMO_RATE_HZ),
    // The rays share the power and a loop hears only part of it, which leaves about 37 dB-Hz.
    cn0DbHz: 40,
    refraction: undefined,
    ionosphere: { density: { contentTecu: 15 }, peakM, scaleM, field: HERMANUS_FIELD },
    wander: { spanHz: 3, periodS: 600 },
  }
}
