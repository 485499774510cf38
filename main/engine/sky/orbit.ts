import {
  ecfToLookAngles,
  eciToEcf,
  geodeticToEcf,
  gstime,
  json2satrec,
  type OMMJsonObject,
  type SatRec,
  sgp4,
  twoline2satrec,
} from 'satellite.js'
import { LIGHT_SPEED_MPS, type Site } from '../array/station'
import { toDegrees, toRadians } from '../core/angles'
import { DiagnosticError } from '../core/diagnostics'
import { toDirection, type Vec3 } from '../core/vector'

/** A satellite's mean elements as published: two lines, or an Orbit Mean-Elements Message. */
export type OrbitElements = { name: string; catalogNumber: string } & (
  | { lines: [string, string] }
  | { omm: Record<string, string | number> }
)

export interface Look {
  direction: Vec3
  rangeM: number
}

/** One turn in a sidereal day. */
const EARTH_RAD_PER_S = 7.292_115_855e-5
const DAY_MS = 86_400_000
const UNIX_EPOCH_JULIAN_DAYS = 2_440_587.5

const toRecord = (elements: OrbitElements): SatRec =>
  'lines' in elements ? twoline2satrec(...elements.lines) : json2satrec(elements.omm as unknown as OMMJsonObject)

export const epochMsOf = (elements: OrbitElements): number =>
  (toRecord(elements).jdsatepoch - UNIX_EPOCH_JULIAN_DAYS) * DAY_MS

const geodetic = (site: Site) => ({
  latitude: toRadians(site.latitudeDeg),
  longitude: toRadians(site.longitudeDeg),
  height: site.altitudeM / 1000,
})

function lookFrom(site: Site, earthFixedKm: { x: number; y: number; z: number }): Look {
  const { azimuth, elevation, rangeSat } = ecfToLookAngles(geodetic(site), earthFixedKm)
  return {
    direction: toDirection({ azimuthDeg: toDegrees(azimuth), elevationDeg: toDegrees(elevation) }),
    rangeM: rangeSat * 1000,
  }
}

/** The straight line from one place on the WGS 84 ellipsoid to another. */
export const lookAtPlace = (site: Site, place: Site): Look => lookFrom(site, geodeticToEcf(geodetic(place)))

/** Where a satellite is, geometrically, as seen from a site, at a time in seconds after `startMs`. By SGP4. */
export function satelliteView(elements: OrbitElements, site: Site, startMs: number): (timeS: number) => Look {
  const record = toRecord(elements)

  const startMinutes = (startMs - epochMsOf(elements)) / 60_000
  // A Julian date resolves only 40 µs, which would roughen the Doppler curve, so the Earth is turned from the start.
  const startSiderealRad = gstime(startMs / DAY_MS + UNIX_EPOCH_JULIAN_DAYS)
  return (timeS) => {
    const position = sgp4(record, startMinutes + timeS / 60)?.position
    if (!position || !Number.isFinite(position.x)) {
      throw new DiagnosticError({ code: 'orbit-diverges', satellite: elements.name, timeMs: startMs + 1000 * timeS })
    }
    return lookFrom(site, eciToEcf(position, startSiderealRad + EARTH_RAD_PER_S * timeS))
  }
}

/** For central differences. A pass bends over about a minute, so they err by the order of (0.5 / 60)², or 1 in 10⁴. */
const DOPPLER_STEP_S = 0.5

/** The Doppler shift of a carrier, and how fast that changes. */
export function dopplerAt(view: (timeS: number) => Look, carrierHz: number, timeS: number) {
  const [before, now, after] = [-DOPPLER_STEP_S, 0, DOPPLER_STEP_S].map((shift) => view(timeS + shift).rangeM)
  const cyclesPerM = carrierHz / LIGHT_SPEED_MPS
  return {
    shiftHz: (-cyclesPerM * (after - before)) / (2 * DOPPLER_STEP_S),
    driftHzPerS: (-cyclesPerM * (after - 2 * now + before)) / DOPPLER_STEP_S ** 2,
  }
}
