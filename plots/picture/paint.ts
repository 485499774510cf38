import { isInSector, type Sector } from '../../main/engine/array/sector'
import { clamp } from '../../main/engine/core/angles'
import { toDirection } from '../../main/engine/core/vector'
import { CELL_BYTES, unpackCell } from '../../main/engine/estimate/cell-bytes'
import { LEVEL_STEP_DB, NO_LEVEL } from '../../main/engine/signal/picture-levels'
import type { SpectrogramView } from '../../main/engine/signal/picture-plan'
import type { Range } from '../axis'
import { azimuthColour, type Colouring, elevationColour, strengthColour, UNSURE } from './colours'

/** Both run column by column, highest frequency first. */
export interface LevelPicture {
  view: SpectrogramView
  levels: Int16Array
}

export interface BearingPicture {
  view: SpectrogramView
  bytes: Uint8Array
}

interface PictureStyle {
  colouring: Colouring
  /** The levels of the faintest and the fullest pixel. */
  rangeDb: Range
  isDark: boolean
  /** What does not surely come from it is dimmed. */
  sector?: Sector
}

/** Colour begins at the first chance of being right, and is full at the second. */
export const SURE_CHANCES = [0.85, 0.97] as const
const DIMMED = 0.2
/** A sure cell is at least this opaque, so that a faint signal's hue can be read beside a strong one's. */
const SURE_OPACITY = 0.45

const table = (count: number, colour: (i: number) => number[]): Uint8ClampedArray =>
  Uint8ClampedArray.from(Array.from({ length: count }, (_, i) => colour(i)).flat())
const AZIMUTHS = table(256, (i) => azimuthColour((360 * i) / 256))
const ELEVATIONS = table(181, (i) => elevationColour(i - 90))
const STRENGTHS = [false, true].map((isDark) => table(256, (i) => strengthColour(i / 255, isDark)))

/** A few pixels may be stronger than this above the noise, so that one carrier does not hide what is faint. */
const USUAL_SPAN_DB = 60
/** More than this share past that is a passband, which would be one flat block: the median lay in a stopband. */
const MOST_SATURATED = 0.03

/** From just under the median, taken for the noise, up by `spanDb`; by default, to the highest. */
export function levelRange(levels: Int16Array, spanDb?: number): Range {
  const sample: number[] = []
  const stride = levels.length < 10_000 ? 1 : 37
  let highest = NO_LEVEL
  for (let i = 0; i < levels.length; i++) {
    if (levels[i] > highest) highest = levels[i]
    if (i % stride === 0 && levels[i] !== NO_LEVEL) sample.push(levels[i])
  }
  const sorted = Int16Array.from(sample).sort()
  const quantileDb = (share: number): number => LEVEL_STEP_DB * (sorted[Math.floor(share * sorted.length)] ?? 0)
  const floorDb = quantileDb(0.5)
  const widestDb = quantileDb(1 - MOST_SATURATED) > floorDb + USUAL_SPAN_DB ? Infinity : USUAL_SPAN_DB
  return [floorDb - 2, floorDb + (spanDb ?? clamp(LEVEL_STEP_DB * highest - floorDb, 12, widestDb))]
}

/** The column and the row that hold a time and a frequency; −1 outside the view. */
export function columnAt({ fromS, toS, columns }: SpectrogramView, timeS: number): number {
  return timeS >= fromS && timeS < toS ? Math.floor((columns * (timeS - fromS)) / (toS - fromS)) : -1
}

export function rowAt({ band: [lowHz, highHz], rows }: SpectrogramView, audioHz: number): number {
  return audioHz > lowHz && audioHz <= highHz ? Math.floor((rows * (highHz - audioHz)) / (highHz - lowHz)) : -1
}

/** For each cell: its colour, the least opacity that it has, and what its opacity is multiplied by. */
function tintsOf(bytes: Uint8Array, { colouring, sector }: PictureStyle): Float32Array {
  const cells = bytes.length / CELL_BYTES
  // The last stands for wherever there is no cell.
  const tints = new Float32Array(5 * (cells + 1))
  const [colours, angle] = colouring === 'elevation' ? [ELEVATIONS, 1] : [AZIMUTHS, 0]
  for (let cell = 0; cell <= cells; cell++) {
    const at = CELL_BYTES * cell
    const chance = cell < cells ? bytes[at + 2 + angle] / 255 : 0
    const sureness = clamp((chance - SURE_CHANCES[0]) / (SURE_CHANCES[1] - SURE_CHANCES[0]), 0, 1)
    for (let i = 0; i < 3; i++)
      tints[5 * cell + i] = sureness
        ? UNSURE[i] + sureness * (colours[3 * bytes[at + angle] + i] - UNSURE[i])
        : UNSURE[i]
    tints[5 * cell + 3] = SURE_OPACITY * sureness
    // A pinned elevation is an assumption, which no measured one would equal.
    const isKept =
      !sector || (sureness > 0 && isInSector(sector, toDirection(withinPin(unpackCell(bytes, cell), sector))))
    tints[5 * cell + 4] = isKept ? 1 : DIMMED
  }
  return tints
}

const withinPin = (angles: { azimuthDeg: number; elevationDeg: number }, { elevationsDeg: [low, high] }: Sector) =>
  low === high ? { ...angles, elevationDeg: low } : angles

/** Rows of red, green, blue and opacity. The bearings may be of another view, and are placed where they belong. */
export function paint(
  { view, levels }: LevelPicture,
  bearings: BearingPicture | undefined,
  style: PictureStyle,
): Uint8ClampedArray<ArrayBuffer> {
  const { columns, rows, fromS, toS, band } = view
  const [lowDb, highDb] = style.rangeDb
  const pixels = new Uint8ClampedArray(4 * columns * rows)
  const strengths = STRENGTHS[Number(style.isDark)]
  const tints = style.colouring !== 'strength' && tintsOf(bearings?.bytes ?? new Uint8Array(), style)
  const cellRows = Int32Array.from({ length: rows }, (_, row) =>
    bearings ? rowAt(bearings.view, band[1] - ((row + 0.5) * (band[1] - band[0])) / rows) : -1,
  )
  for (let column = 0; column < columns; column++) {
    const cellColumn = bearings ? columnAt(bearings.view, fromS + ((column + 0.5) * (toS - fromS)) / columns) : -1
    const firstCell = cellColumn * (bearings?.view.rows ?? 0)
    for (let row = 0; row < rows; row++) {
      const level = Math.min(1, Math.max(0, (LEVEL_STEP_DB * levels[column * rows + row] - lowDb) / (highDb - lowDb)))
      const at = 4 * (row * columns + column)
      if (tints) {
        const tint = cellColumn < 0 || cellRows[row] < 0 ? tints.length - 5 : 5 * (firstCell + cellRows[row])
        for (let i = 0; i < 3; i++) pixels[at + i] = tints[tint + i]
        // The lift follows the pixel's own level, or a cell would show as a block.
        const lift = tints[tint + 3] * Math.min(1, 4 * level)
        pixels[at + 3] = 255 * tints[tint + 4] * (lift + level)
      } else for (let i = 0, shade = 4 * Math.round(255 * level); i < 4; i++) pixels[at + i] = strengths[shade + i]
    }
  }
  return pixels
}
