import { signal } from '@preact/signals'
import { unpackCell } from '../../../../main/engine/estimate/cell-bytes'
import { LEVEL_STEP_DB, NO_LEVEL } from '../../../../main/engine/signal/picture-levels'
import { columnSecondsOf, rowHertzOf, type SpectrogramView } from '../../../../main/engine/signal/picture-plan'
import { decimalsFor, fixed, hertzUnit, timeText } from '../../../../plots/format'
import { columnAt, rowAt, SURE_CHANCES } from '../../../../plots/picture/paint'
import { shownBand } from '../../../state/picture'
import { durationS, span } from '../../../state/timeline'
import { bearingPicture, levelPicture } from './drawing'

/** The pointer's place on the picture, in shares of it from the top left. */
export const pointer = signal<[across: number, down: number] | undefined>(undefined)

/** The values under the pointer. */
export function Pointed() {
  const [levels, bearings, band] = [levelPicture.value, bearingPicture.value, shownBand.value]
  if (!pointer.value || !levels || !band) return null
  const [across, down] = pointer.value
  const timeS = span.value[0] + across * (span.value[1] - span.value[0])
  const audioHz = band[1] - down * (band[1] - band[0])
  const indexIn = (view: SpectrogramView): number => {
    const [column, row] = [columnAt(view, timeS), rowAt(view, audioHz)]
    return column < 0 || row < 0 ? -1 : column * view.rows + row
  }
  const level = levels.levels[indexIn(levels.view)] ?? NO_LEVEL
  const cell = bearings && indexIn(bearings.view) >= 0 && unpackCell(bearings.bytes, indexIn(bearings.view))
  const angle = (name: string, deg: number, chance: number): string =>
    `${name} ${chance > SURE_CHANCES[0] ? `${fixed(deg, 0)}°` : 'not sure'}`
  const [unitHz, unit] = hertzUnit(Math.abs(audioHz) < 1e5 ? 1 : Math.abs(audioHz))
  const parts = [
    timeText(timeS, columnSecondsOf(levels.view), durationS.value),
    `${fixed(audioHz / unitHz, decimalsFor(rowHertzOf(levels.view) / unitHz))} ${unit}`,
    level !== NO_LEVEL && `${fixed(level * LEVEL_STEP_DB, 0)} dBFS`,
    cell && angle('azimuth', cell.azimuthDeg, cell.azimuthChance),
    cell && angle('elevation', cell.elevationDeg, cell.elevationChance),
  ]
  return <div class={`pointed ${down > 0.5 ? 'above' : 'below'}`}>{parts.filter(Boolean).join(' · ')}</div>
}
