import type { Station } from '../array/station'
import { wrap } from '../core/angles'
import { DiagnosticError, type Warning } from '../core/diagnostics'
import { type Angles, toAngles } from '../core/vector'
import type { TrackRow } from '../track/row'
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

/** Sets a prediction beside a finished row. Nothing flows back into the measurement. */
export function addPrediction(row: TrackRow, predicted: Prediction): TrackRow {
  const minus = (measured: number | undefined, expected: number) =>
    measured === undefined ? undefined : measured - expected
  const azimuthDeg = minus(row.azimuthDeg, predicted.azimuthDeg)
  row.predicted = predicted
  row.residuals = {
    azimuthDeg: azimuthDeg && wrap(azimuthDeg, 360),
    elevationDeg: minus(row.elevationDeg, predicted.elevationDeg),
    frequencyHz: minus(row.frequencyHz, predicted.frequencyHz),
  }
  return row
}
