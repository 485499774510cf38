import { dsvFormat } from 'd3-dsv'
import { cableDelayNs } from '../../engine/array/cables'
import type { Station } from '../../engine/array/station'
import { UserError } from '../../engine/core/errors'
import { parseNumber } from '../number'
import { agreesWithTable, carryCalibration } from './carry-calibration'
import { toStation } from './station-file'

/** What each column may be called, with the units that may follow. Only letters count, in any case. */
const HEADINGS = {
  name: /^(name|antenna|element|label|id|antennaname|elementname)$/,
  channel: /^(channel|ch|input)$/,
  eastM: /^(east|easting|x)(m|metres|meters)?$/,
  northM: /^(north|northing|y)(m|metres|meters)?$/,
  upM: /^(up|height|z)(m|metres|meters)?$/,
  cableDelayNs: /^(cabledelay|delay|cablens)(ns)?$/,
  lengthM: /^(cablelength|length|cablem)(m|metres|meters)?$/,
  velocityFactor: /^(velocityfactor|vf)$/,
  audioDelayUs: /^audio(delay)?(us|µs|μs)?$/,
  phaseOffsetDeg: /^phase(offset)?(deg|degrees)?$/,
  notes: /^(notes?|comments?|remarks?)$/,
}
type Field = keyof typeof HEADINGS

const fieldOf = (heading: string): Field | undefined =>
  (Object.keys(HEADINGS) as Field[]).find((field) => HEADINGS[field].test(heading.toLowerCase().replace(/\P{L}/gu, '')))

/** The header is the first row, under any titles, that names both coordinates. It also shows the separator. */
function findTable(text: string) {
  for (const separator of [',', ';', '\t', '|']) {
    const rows = dsvFormat(separator)
      .parseRows(text.replace(/^[ \u00a0]+(?=")/gm, ''))
      .map((row) => row.map((cell) => cell.trim().replace(/^"(.*)"$/s, '$1')))
    const at = rows.findIndex((row) => row.map(fieldOf).includes('eastM') && row.map(fieldOf).includes('northM'))
    if (at >= 0) return { headings: rows[at], rows: rows.map((cells, i) => ({ cells, number: i + 1 })).slice(at + 1) }
  }
  throw new UserError(
    'no row names the columns east_m and north_m. Add a header such as name,east_m,north_m,cable_delay_ns.',
  )
}

/** A station with its elements replaced by those of a table, as a spreadsheet saves it. A calibration stays if they agree. */
export function withAntennaTable(station: Station, text: string): Station {
  const { headings, rows } = findTable(text)
  const fields = headings.map(fieldOf)
  headings.forEach((heading, i) => {
    // Ignoring a column could silently drop a calibration, or take feet for metres.
    if (heading && !fields[i]) {
      throw new UserError(
        `the column "${heading}" is not known. Use name, channel, east_m, north_m, up_m, cable_delay_ns or cable_length_m ` +
          'with velocity_factor, audio_delay_us, phase_offset_deg and notes.',
      )
    }
    if (heading && fields.indexOf(fields[i]) < i)
      throw new UserError(`the column "${heading}" says the same as an earlier one. Remove one.`)
  })
  const filled = rows.filter(
    ({ cells }) => cells.some(Boolean) && !cells[0].startsWith('#') && cells.join() !== headings.join(),
  )
  const numeric = filled.flatMap(({ cells }) => cells.filter((_, i) => fields[i] !== 'name' && fields[i] !== 'notes'))
  const grouped = numeric.find(
    (cell) =>
      /^-?[1-9]\d{0,2}[.,]\d{3}$/.test(cell) && numeric.some((other) => other.includes(cell.includes(',') ? '.' : ',')),
  )
  if (grouped)
    throw new UserError(
      `"${grouped}" could be a decimal or thousands, since the table uses both commas and points. Use one, without grouping.`,
    )

  const elements = filled.map(({ cells, number }, index) => {
    const refuse = (problem: string): never => {
      throw new UserError(`row ${number} ${problem}.`)
    }
    if (cells.some((cell, i) => cell && !fields[i]))
      refuse('has a value under no heading. A decimal comma needs semicolons between the columns')
    if (/^(total|sum|mean|average)s?:?$/i.test(cells[0])) refuse(`is a "${cells[0]}" row, not an antenna. Remove it`)
    const value = (field: Field): number | undefined => {
      const cell = cells[fields.indexOf(field)]
      if (!cell) return undefined
      return Number.isNaN(parseNumber(cell))
        ? refuse(`has "${cell}" under ${headings[fields.indexOf(field)]}, which is not a number`)
        : parseNumber(cell)
    }
    const [lengthM, factor, delayNs] = [value('lengthM'), value('velocityFactor'), value('cableDelayNs')]
    if (lengthM !== undefined && delayNs !== undefined) refuse('has both a delay and a cable length. Keep one')
    if (lengthM !== undefined && !(factor && factor > 0.1 && factor <= 1))
      refuse('has a cable length, and so needs a velocity_factor such as 0.66')
    return {
      name: cells[fields.indexOf('name')],
      channel: value('channel') ?? index + 1,
      eastM: value('eastM') ?? refuse('has no east position'),
      northM: value('northM') ?? refuse('has no north position'),
      upM: value('upM'),
      cableDelayNs: lengthM !== undefined && factor ? cableDelayNs(lengthM, factor) : delayNs,
      audioDelayUs: value('audioDelayUs'),
      phaseOffsetDeg: value('phaseOffsetDeg'),
    }
  })
  const table = toStation({ ...station, elements, calibration: undefined, coupling: undefined, notes: undefined })
  const isKept = (station.calibration || station.coupling) && agreesWithTable(station, table)
  return (isKept && carryCalibration(station, table)) || table
}
