import { dsvFormat } from 'd3-dsv'
import type { Site } from '../engine/array/station'
import { UserError } from '../engine/core/errors'
import type { Angles, Vec3 } from '../engine/core/vector'
import { parseNumber } from './number'
import { parseTime } from './time'
import { parseXml, type XmlNode } from './xml'

type Where = Angles | { positionM: Vec3 } | { place: Omit<Site, 'altitudeM'> & Partial<Site> }

export interface DirectionLog {
  /** Whether times are seconds since 1970, rather than into the capture. */
  isUtc: boolean
  /** In time order. */
  entries: ({ timeS: number } & Where)[]
}

/** What each column may be called, with the units that may follow. Only letters count, in any case. */
const HEADINGS = {
  time: /^(time|t|seconds|elapsed|utc|timestamp|datetime)(s|sec|seconds|utc)?$/,
  azimuth: /^(azimuth|az|bearing)(deg|degrees)?$/,
  elevation: /^(elevation|el)(deg|degrees)?$/,
  east: /^(east|x)(m|metres|meters)?$/,
  north: /^(north|y)(m|metres|meters)?$/,
  up: /^(up|z)(m|metres|meters)?$/,
  latitude: /^(latitude|lat)(deg|degrees)?$/,
  longitude: /^(longitude|lon|long|lng)(deg|degrees)?$/,
  altitude: /^((altitude|alt|ele|height)(m|metres|meters)?|elevationm)$/,
}
type Field = keyof typeof HEADINGS

const lettersOf = (heading: string): string => heading.toLowerCase().replace(/\P{L}/gu, '')
const fieldOf = (heading: string): Field | undefined =>
  (Object.keys(HEADINGS) as Field[]).find((field) => HEADINGS[field].test(lettersOf(heading)))

/** Loggers add columns of their own, which are passed over. One of ours in another unit must not be. */
const OTHER_UNIT = /^(elevation|el|up|z|altitude|alt|height)(rad|radians|ft|feet|cm|mm|km)$/
/** A spreadsheet's errors, such as #N/A and #VALUE!, begin the same way. */
const COMMENT = /^#(?!N\/A$|\S+[!?]$)/
/** No capture lasts thirty years, so a larger time counts from 1970. */
const LEAST_UNIX_S = 1e9

/** The header is the first row, under any titles, that names a time and a place. It also shows the separator. */
function findTable(text: string) {
  for (const separator of [',', ';', '\t', '|']) {
    const rows = dsvFormat(separator)
      .parseRows(text.replace(/^[ \u00a0]+(?=")/gm, ''))
      .map((row) => row.map((cell) => cell.trim().replace(/^"(.*)"$/s, '$1')))
    const at = rows.findIndex((row) => {
      const has = (field: Field): boolean => row.some((cell) => fieldOf(cell) === field)
      return has('time') && (has('azimuth') || (has('east') && has('north')) || (has('latitude') && has('longitude')))
    })
    // After a closing quote, the parser takes any character at all for the separator.
    const isSeparator =
      at >= 0 && text.replace(/[" \u00a0]/g, '').includes(rows[at].join(separator).replace(/[" \u00a0]/g, ''))
    if (isSeparator)
      return { headings: rows[at], rows: rows.map((cells, i) => ({ cells, number: i + 1 })).slice(at + 1) }
  }
  throw new UserError(
    'no row names the columns. Add a header: time_s,azimuth_deg,elevation_deg or time_s,east_m,north_m,up_m or ' +
      'time_utc,latitude_deg,longitude_deg,altitude_m.',
  )
}

interface Row {
  /** Such as "row 3". */
  name: string
  cell(field: Field): string | undefined
}

function tableRows(text: string): { rows: Row[]; isZoneUtc: boolean } {
  const { headings, rows } = findTable(text)
  const fields = headings.map(fieldOf)
  headings.forEach((heading, i) => {
    if (OTHER_UNIT.test(lettersOf(heading)))
      throw new UserError(`the column "${heading}" is in a unit that is not read. Use degrees and metres.`)
    if (fields[i] && fields.indexOf(fields[i]) < i)
      throw new UserError(`the column "${heading}" says the same as an earlier one. Remove one.`)
  })
  if (fields.includes('azimuth') && fields.includes('latitude'))
    throw new UserError("it has both a bearing and coordinates. A GPS logger's bearing is its own course: remove one.")
  const filled = rows.filter(
    ({ cells }) => cells.some(Boolean) && !COMMENT.test(cells[0]) && cells.join() !== headings.join(),
  )
  const numeric = filled.flatMap(({ cells }) => cells.filter((cell, i) => fields[i] && !cell.includes(':')))
  const grouped = numeric.find((cell) => /^-?[1-9]\d{0,2},\d{3}$/.test(cell))
  if (grouped && numeric.some((cell) => cell.includes('.')))
    throw new UserError(`"${grouped}" could be a decimal or thousands. Use commas or points, without grouping.`)
  return {
    isZoneUtc: /utc/i.test(headings[fields.indexOf('time')]),
    rows: filled.map(({ cells, number }) => {
      if (cells.slice(headings.length).some(Boolean))
        throw new UserError(
          `row ${number} has a value under no heading. A decimal comma needs semicolons between columns.`,
        )
      // Beside coordinates, an elevation is a height.
      const own = fields.map((field) => (field === 'elevation' && fields.includes('latitude') ? 'altitude' : field))
      return {
        name: `row ${number}`,
        cell: (field) => (own.includes(field) ? (cells[own.indexOf(field)] ?? '') : undefined),
      }
    }),
  }
}

function gpxRows(text: string): Row[] {
  const list = (node: XmlNode | undefined): XmlNode[] => (node ?? []) as unknown as XmlNode[]
  const { gpx } = parseXml(text, ['trk', 'trkseg', 'trkpt', 'wpt'])
  if (!gpx || !text.includes('</gpx>')) throw new UserError('it is not a whole GPX file. Export the track again.')
  const track = list(gpx.trk).flatMap(({ trkseg }) => list(trkseg).flatMap(({ trkpt }) => list(trkpt)))
  return (track.length > 0 ? track : list(gpx.wpt)).map(({ time = '', lat = '', lon = '', ele }, i) => {
    const cells: Partial<Record<Field, unknown>> = { time, latitude: lat, longitude: lon, altitude: ele }
    return { name: `point ${i + 1}`, cell: (field) => (cells[field] === undefined ? undefined : String(cells[field])) }
  })
}

function entryOf({ name, cell }: Row, isZoneUtc: boolean) {
  const value = (field: Field, limit: number): number => {
    const text = cell(field)
    if (!text) throw new UserError(`${name} has no ${field}.`)
    const number = parseNumber(text.replace(/°$/, ''))
    if (Number.isNaN(number)) throw new UserError(`${name} has "${text}" for its ${field}, which is not a number.`)
    if (Math.abs(number) > limit)
      throw new UserError(`${name} has ${text} for its ${field}, which is beyond ±${limit}.`)
    return number
  }
  const has = (field: Field): boolean => cell(field) !== undefined
  const time = cell('time') ?? ''
  const timeS = /:|\dT\d/.test(time)
    ? parseTime(isZoneUtc && /[T ][\d:.,]+$/.test(time) ? `${time}Z` : time) / 1000
    : value('time', 10 * LEAST_UNIX_S)
  // A turntable may count on through many turns.
  if (has('azimuth'))
    return { timeS, azimuthDeg: value('azimuth', 1e5), elevationDeg: has('elevation') ? value('elevation', 90) : 0 }
  if (has('east') && has('north'))
    return { timeS, positionM: [value('east', 2e5), value('north', 2e5), has('up') ? value('up', 2e5) : 0] as Vec3 }
  const place = { latitudeDeg: value('latitude', 90), longitudeDeg: value('longitude', 360) }
  return { timeS, place: has('altitude') ? { ...place, altitudeM: value('altitude', 1e5) } : place }
}

/** A table of directions or positions, as a spreadsheet saves it, or a GPX track. */
export function parseDirectionLog(text: string): DirectionLog {
  const { rows, isZoneUtc } = text.trimStart().startsWith('<')
    ? { rows: gpxRows(text), isZoneUtc: true }
    : tableRows(text)
  const read = rows.map((row) => ({ name: row.name, entry: entryOf(row, isZoneUtc) }))
  read.sort((a, b) => a.entry.timeS - b.entry.timeS)
  const entries = read.flatMap(({ name, entry }, k) => {
    const last = read[k - 1]
    if (last?.entry.timeS !== entry.timeS) return entry
    if (JSON.stringify(last.entry) === JSON.stringify(entry)) return []
    throw new UserError(`${last.name} and ${name} give two places for one time. Were the seconds rounded away?`)
  })
  if (entries.length < 2) throw new UserError('it has fewer than two entries, so there is no path to follow.')
  const isUtc = entries[entries.length - 1].timeS >= LEAST_UNIX_S
  if (isUtc && entries[0].timeS < LEAST_UNIX_S)
    throw new UserError('it mixes seconds with dates. Use one kind of time.')
  return { isUtc, entries }
}
