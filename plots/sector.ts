import { type Sector, sectorOf } from '../main/engine/array/sector'
import type { Station } from '../main/engine/array/station'
import { clamp } from '../main/engine/core/angles'

export type SectorLimits = Pick<Station, 'azimuthsDeg' | 'elevationsDeg'>

/** Each of an analysis's limits overrides the station's. */
export const limitsInForce = (station: SectorLimits, settings: SectorLimits): SectorLimits => ({
  azimuthsDeg: settings.azimuthsDeg ?? station.azimuthsDeg,
  elevationsDeg: settings.elevationsDeg ?? station.elevationsDeg,
})

export const sectorFrom = ({ azimuthsDeg, elevationsDeg }: SectorLimits = {}): Sector | undefined =>
  sectorOf(azimuthsDeg, elevationsDeg)

export const isPinned = (limitsDeg?: [number, number]): boolean => !!limitsDeg && limitsDeg[0] === limitsDeg[1]

/** A drag that covers less than this of an angle was not meant to limit it. */
const LEAST_DRAG_DEG = 6

/** The limits that a drag sets: only of the angles that it moved through. `sweptDeg` is clockwise. */
export function draggedLimits(fromAzimuthDeg: number, sweptDeg: number, elevationsDeg: [number, number]): SectorLimits {
  const limits: SectorLimits = {}
  const bearing = (offDeg: number): number => (Math.round(fromAzimuthDeg + offDeg) + 720) % 360
  if (Math.abs(sweptDeg) > 360 - LEAST_DRAG_DEG) limits.azimuthsDeg = [0, 360]
  else if (Math.abs(sweptDeg) >= LEAST_DRAG_DEG)
    limits.azimuthsDeg = [bearing(Math.min(0, sweptDeg)), bearing(Math.max(0, sweptDeg))]
  const [lowDeg, highDeg] = elevationsDeg.map((deg) => Math.round(clamp(deg, 0, 90))).sort((a, b) => a - b)
  if (highDeg - lowDeg >= LEAST_DRAG_DEG) limits.elevationsDeg = [lowDeg, highDeg]
  return limits
}
