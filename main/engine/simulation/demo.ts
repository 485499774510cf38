import type { Station } from '../array/station'
import { type OrbitElements, satelliteView } from '../orbit/orbit'
import { orbitingSource, type Source } from './source'

/** ZACUBE-1's published elements. Its pass over Hermanus from `DEMO_START_MS` climbs to 69° in the east. */
export const DEMO_ORBIT: OrbitElements = {
  name: 'ZACUBE-1 (TSHEPISOSAT)',
  catalogNumber: '39417',
  lines: [
    '1 39417U 13066B   15086.16487565  .00002603  00000-0  34482-3 0  9997',
    '2 39417  97.7383 151.7398 0061683  44.8861 315.7315 14.79401313 72504',
  ],
}
export const DEMO_START_MS = Date.UTC(2015, 2, 29, 20, 40, 2)
export const DEMO_DURATION_S = 480

const HERMANUS = { latitudeDeg: -34.42, longitudeDeg: 19.24, altitudeM: 20 }
const NEAREST_M = 700e3

/** That pass, for any station: weaker with range, and with its Doppler shift kept within the search band. */
export function demoSource({ receiver }: Station): Source {
  const view = satelliteView(DEMO_ORBIT, HERMANUS, DEMO_START_MS)
  const scale = Math.min(1, receiver.searchHalfWidthHz / 400, receiver.carrierHz / 14.099e6)
  const beacon = orbitingSource(view, 14.099e6 * scale, 12 * scale)
  return (timeS) => ({ ...beacon(timeS), amplitude: NEAREST_M / view(timeS).rangeM })
}
