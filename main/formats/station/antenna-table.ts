import { cableDelayNs } from '../../engine/array/cables'
import type { Station } from '../../engine/array/station'
import { agreesWithTable, carryCalibration } from './carry-calibration'
import { toStation } from './station-file'
import { channelsOf } from './table-channels'
import { cellOf, findGrid, type Grid, refuseRow, type TableSource } from './table-grid'
import type { Field } from './table-headings'
import { positionsOf } from './table-positions'
import { requireAllOrNone, valuesOf } from './table-values'

/** A station with a table's elements, and how the table was understood. */
export interface TableReading {
  station: Station
  /** A column with no field is not used. */
  columns: { heading: string; field?: Field; unit?: string }[]
  /** Whatever was assumed or left out, in sentences. */
  notes: string[]
}

/** Drops the dust that a change of units leaves, and negative zero. */
const tidy = (value = 0): number => Number(value.toFixed(9)) + 0

function cableDelaysNs(grid: Grid): (number | undefined)[] {
  const [lengthsM, factors, delaysNs] = (['length', 'velocityFactor', 'delay'] as const).map((field) =>
    valuesOf(grid, field),
  )
  return grid.rows.map((row, i) => {
    const [lengthM, factor] = [lengthsM[i], factors[i]]
    if (lengthM === undefined) return delaysNs[i]
    if (delaysNs[i] !== undefined) refuseRow(row, 'has both a delay and a cable length. Keep one')
    if (!(factor && factor > 0.1 && factor <= 1))
      refuseRow(row, 'has a cable length, and so needs a velocity_factor such as 0.66')
    return cableDelayNs(lengthM, factor)
  })
}

/** Replaces a station's elements by those of a table. A calibration stays if they agree. */
export function readAntennaTable(station: Station, source: TableSource, { mayOmitHeight = false } = {}): TableReading {
  const grid = findGrid(source)
  const channels = channelsOf(grid)
  const { places, rotationDeg } = positionsOf(grid, station, channels.indexOf(Math.min(...channels)))
  const [upsM, audioNs, phasesDeg] = (['up', 'audioDelay', 'phase'] as const).map((field) => valuesOf(grid, field))
  const delaysNs = cableDelaysNs(grid)
  if (!mayOmitHeight) requireAllOrNone(grid, upsM, 'height')
  requireAllOrNone(grid, delaysNs, 'cable length or delay')
  requireAllOrNone(grid, audioNs, 'audio delay')
  requireAllOrNone(grid, phasesDeg, 'phase')

  const elements = grid.rows.map((row, i) => ({
    name: cellOf(grid, row, 'name') || cellOf(grid, row, 'id'),
    channel: channels[i],
    eastM: tidy(places[i][0]),
    northM: tidy(places[i][1]),
    upM: tidy(upsM[i]),
    cableDelayNs: delaysNs[i],
    audioDelayUs: tidy((audioNs[i] ?? 0) / 1000),
    phaseOffsetDeg: phasesDeg[i],
  }))
  elements.forEach((element, i) => {
    const twin = elements.findIndex(
      ({ eastM, northM, upM }) => eastM === element.eastM && northM === element.northM && upM === element.upM,
    )
    if (twin === i) return
    if (elements[twin].name === element.name && element.name)
      refuseRow(grid.rows[i], `repeats row ${grid.rows[twin].number}. Remove one`)
    grid.notes.push(`Rows ${grid.rows[twin].number} and ${grid.rows[i].number} stand in the same place.`)
  })
  const table = toStation({
    ...station,
    rotationDeg,
    elements,
    calibration: undefined,
    coupling: undefined,
    notes: undefined,
  })
  const isKept =
    (station.calibration || station.coupling) && rotationDeg === station.rotationDeg && agreesWithTable(station, table)
  return {
    station: (isKept && carryCalibration(station, table)) || table,
    columns: grid.columns
      .filter(({ heading }) => heading)
      .map(({ heading, field, unit }) => ({ heading, field, unit: field && unit?.symbol })),
    notes: grid.notes,
  }
}

/** For positions typed into the form of a new station, where a row may stop before its height. */
export const withAntennaTable = (station: Station, text: string): Station =>
  readAntennaTable(station, text, { mayOmitHeight: true }).station
