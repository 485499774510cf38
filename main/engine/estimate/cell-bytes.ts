import type { Angles } from '../core/vector'

/** A cell's direction travels as azimuth, elevation, and the chance that each is right, in a byte apiece. */
export const CELL_BYTES = 4
/** "Right" is within this. The eye tells hues apart no better. */
export const TOLERANCE_DEG = 15

export interface CellBearing extends Angles {
  azimuthChance: number
  elevationChance: number
}

export const packCell = (cell: CellBearing): number[] => [
  Math.round((cell.azimuthDeg * 256) / 360) & 255,
  Math.round(cell.elevationDeg) + 90,
  Math.floor(255 * cell.azimuthChance),
  Math.floor(255 * cell.elevationChance),
]

export const unpackCell = (bytes: Uint8Array, cell: number): CellBearing => ({
  azimuthDeg: (bytes[CELL_BYTES * cell] * 360) / 256,
  elevationDeg: bytes[CELL_BYTES * cell + 1] - 90,
  azimuthChance: bytes[CELL_BYTES * cell + 2] / 255,
  elevationChance: bytes[CELL_BYTES * cell + 3] / 255,
})
