import { clamp, wrap } from '../core/angles'
import { type Angles, toAngles, type Vec3 } from '../core/vector'

/** The part of the sky in which sources are sought. */
export interface Sector {
  middleAzimuthDeg: number
  /** 180 for all the way round. */
  azimuthReachDeg: number
  elevationsDeg: [low: number, high: number]
}

/** Azimuths run clockwise from the first to the second, and 0 to 360 is all of them. No limits give no sector. */
export function sectorOf(azimuthsDeg?: [number, number], elevationsDeg?: [number, number]): Sector | undefined {
  if (!azimuthsDeg && !elevationsDeg) return undefined
  const [fromDeg, toDeg] = azimuthsDeg ?? [0, 360]
  const spanDeg = toDeg === fromDeg ? 0 : 360 - ((((fromDeg - toDeg) % 360) + 360) % 360)
  return {
    middleAzimuthDeg: fromDeg + spanDeg / 2,
    azimuthReachDeg: spanDeg / 2,
    elevationsDeg: elevationsDeg ?? [-90, 90],
  }
}

/** Each angle moved, if need be, to its nearer limit. */
export function clampToSector(sector: Sector, { azimuthDeg, elevationDeg }: Angles): Angles {
  const { middleAzimuthDeg, azimuthReachDeg, elevationsDeg } = sector
  const offDeg = wrap(azimuthDeg - middleAzimuthDeg, 360)
  return {
    azimuthDeg: azimuthDeg + (clamp(offDeg, -azimuthReachDeg, azimuthReachDeg) - offDeg),
    elevationDeg: clamp(elevationDeg, ...elevationsDeg),
  }
}

export function isInSector(sector: Sector, direction: Vec3): boolean {
  const angles = toAngles(direction)
  const held = clampToSector(sector, angles)
  return held.azimuthDeg === angles.azimuthDeg && Math.abs(held.elevationDeg - angles.elevationDeg) < 1e-9
}
