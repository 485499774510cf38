import type { Station } from '../array/station'
import { DiagnosticError, type Warning } from '../core/diagnostics'
import { type Angles, toAngles } from '../core/vector'
import { dopplerAt, epochMsOf, type Look, type OrbitElements, satelliteView } from './orbit'

/** Where the orbit puts the satellite, geometrically, and the frequency of a transmitter right on its carrier. */
export interface Prediction extends Angles {
  frequencyHz: number
}

/** Measured minus predicted. */
export type Residuals = Partial<Prediction>

/** A judgement: drag puts a low orbit's elements further out each day, and each second is up to 1° overhead. */
const STALE_DAYS = 7

export function viewFrom(station: Station, orbit: OrbitElements, startMs: number | undefined): (timeS: number) => Look {
  if (!station.site) throw new DiagnosticError({ code: 'orbit-needs-site', station: station.name })
  if (startMs === undefined) throw new DiagnosticError({ code: 'orbit-needs-start' })
  return satelliteView(orbit, station.site, startMs)
}

export function staleWarnings(orbit: OrbitElements, timeMs: number): Warning[] {
  const ageDays = (timeMs - epochMsOf(orbit)) / 86_400_000
  return Math.abs(ageDays) <= STALE_DAYS ? [] : [{ code: 'orbit-stale', satellite: orbit.name, ageDays }]
}

export const predict = (view: (timeS: number) => Look, carrierHz: number, timeS: number): Prediction => ({
  ...toAngles(view(timeS).direction),
  frequencyHz: carrierHz + dopplerAt(view, carrierHz, timeS).shiftHz,
})
