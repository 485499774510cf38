import { type Sector, sectorOf } from '../main/engine/array/sector'
import type { Station } from '../main/engine/array/station'
import { clamp } from '../main/engine/core/angles'
import { at } from './paths'
import { project } from './sky'

export type SectorLimits = Pick<Station, 'azimuthsDeg' | 'elevationsDeg'>

/** Each of an analysis's limits overrides the station's. */
export const limitsInForce = (station: SectorLimits, settings: SectorLimits): SectorLimits => ({
  azimuthsDeg: settings.azimuthsDeg ?? station.azimuthsDeg,
  elevationsDeg: settings.elevationsDeg ?? station.elevationsDeg,
})

export const sectorFrom = ({ azimuthsDeg, elevationsDeg }: SectorLimits = {}): Sector | undefined =>
  sectorOf(azimuthsDeg, elevationsDeg)

export const isPinned = (limitsDeg?: [number, number]): boolean => !!limitsDeg && limitsDeg[0] === limitsDeg[1]

const ARC_STEPS = 120

/** The edge of a sector on the sky plot. A pinned angle leaves a line with no area. */
export function sectorOutline({ middleAzimuthDeg, azimuthReachDeg, elevationsDeg }: Sector, radius: number): string {
  const [outer, inner] = elevationsDeg.map((limitDeg) =>
    Array.from({ length: ARC_STEPS + 1 }, (_, i) => {
      const azimuthDeg = middleAzimuthDeg + azimuthReachDeg * ((2 * i) / ARC_STEPS - 1)
      return at(...project({ azimuthDeg, elevationDeg: clamp(limitDeg, 0, 90) }, radius))
    }),
  )
  return `M${outer.join('L')}${azimuthReachDeg < 180 ? 'L' : 'ZM'}${inner.reverse().join('L')}Z`
}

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
