// Where each row of an antenna table stands, in metres east and north.
import type { Station } from '../../engine/array/station'
import { UserError } from '../../engine/core/errors'
import { cellOf, type Grid, has, refuseRow } from './table-grid'
import type { Field } from './table-headings'
import { valuesOf } from './table-values'

const RADIANS = Math.PI / 180
const WGS84_RADIUS_M = 6378137
const WGS84_ECCENTRICITY_SQUARED = 0.00669437999014
const FARTHEST_M = 10_000

type Place = [eastM: number, northM: number]
type Point = { latitudeDeg: number; longitudeDeg: number }

function filled(grid: Grid, field: Field, limit = Infinity): number[] {
  return valuesOf(grid, field).map((value, i) => {
    const row = grid.rows[i]
    if (value === undefined) return refuseRow(row, `has no ${field}${/east|north/.test(field) ? ' position' : ''}`)
    return Math.abs(value) <= limit
      ? value
      : refuseRow(row, `has the ${field} "${cellOf(grid, row, field)}", which is out of range`)
  })
}

/** On the plane that touches the WGS 84 ellipsoid at `origin`. */
function offsetM(origin: Point, point: Point, heightM: number): Place {
  const [from, to] = [origin, point].map(({ latitudeDeg, longitudeDeg }) => {
    const [sin, cos] = [Math.sin(latitudeDeg * RADIANS), Math.cos(latitudeDeg * RADIANS)]
    const normalM = WGS84_RADIUS_M / Math.sqrt(1 - WGS84_ECCENTRICITY_SQUARED * sin ** 2)
    const turn = (longitudeDeg - origin.longitudeDeg) * RADIANS
    const [axisM, z] = [(normalM + heightM) * cos, (normalM * (1 - WGS84_ECCENTRICITY_SQUARED) + heightM) * sin]
    return { x: axisM * Math.cos(turn), y: axisM * Math.sin(turn), z, sin, cos }
  })
  return [to.y, (to.z - from.z) * from.cos - (to.x - from.x) * from.sin]
}

const isNear = (a: Point, b: Point): boolean =>
  Math.abs(a.latitudeDeg - b.latitudeDeg) < 1 &&
  Math.cos((a.longitudeDeg - b.longitudeDeg) * RADIANS) > 0 &&
  Math.hypot(...offsetM(a, b, 0)) < FARTHEST_M

function fromGlobe(grid: Grid, { site }: Station, originRow: number): Place[] {
  const longitudes = filled(grid, 'longitude', 360)
  const points = filled(grid, 'latitude', 90).map((latitudeDeg, i) => ({ latitudeDeg, longitudeDeg: longitudes[i] }))
  const origin = points[originRow]
  const far = points.findIndex((point) => !isNear(origin, point))
  if (far >= 0)
    refuseRow(grid.rows[far], `is over 10 km from row ${grid.rows[originRow].number}. Check its signs and digits`)
  // A lost minus sign mirrors the array.
  if (site && !isNear(site, origin))
    throw new UserError(
      `it lies at ${origin.latitudeDeg.toFixed(4)}, ${origin.longitudeDeg.toFixed(4)}, over 10 km from the station’s site at ` +
        `${site.latitudeDeg}, ${site.longitudeDeg}. Check the signs and the order of the columns, or change the site first.`,
    )
  grid.notes.push(`Latitudes and longitudes are taken as WGS 84, and measured from row ${grid.rows[originRow].number}.`)
  const isCoarse = (deg: number): boolean => Math.abs(deg * 1e5 - Math.round(deg * 1e5)) < 1e-6
  if (points.every((point) => isCoarse(point.latitudeDeg) && isCoarse(point.longitudeDeg)))
    grid.notes.push('With five decimals or fewer, they place an antenna only to about a metre.')
  return points.map((point) => offsetM(origin, point, site?.altitudeM ?? 0))
}

function fromPolar(grid: Grid): Place[] {
  const up = grid.columns.find(({ field }) => field === 'up')
  if (up && !up.unit && /elev|alt/i.test(up.heading))
    throw new UserError(`beside a bearing, "${up.heading}" could be an angle or a height. Give a height as up_m.`)
  const bearingsDeg = valuesOf(grid, 'bearing')
  grid.notes.push('Ranges are taken as horizontal, and bearings as clockwise from true north.')
  return filled(grid, 'range').map((rangeM, i) => {
    const bearingDeg = bearingsDeg[i] ?? (rangeM === 0 ? 0 : refuseRow(grid.rows[i], 'has no bearing'))
    if (rangeM < 0 || Math.abs(bearingDeg) > 360)
      refuseRow(grid.rows[i], 'has a negative range, or a bearing over 360°')
    return [rangeM * Math.sin(bearingDeg * RADIANS), rangeM * Math.cos(bearingDeg * RADIANS)]
  })
}

function fromPlane(grid: Grid): Place[] {
  const [eastsM, northsM] = [filled(grid, 'east'), filled(grid, 'north')]
  if (grid.columns.some(({ field, heading }) => field === 'east' && /x/i.test(heading) && !/east/i.test(heading))) {
    const turned = grid.prose.find((line) =>
      /\b(x\W+(is |axis |points |to )*(north|south|west)|y\W+(is |axis |points |to )*(east|west|south))/i.test(line),
    )
    if (turned) throw new UserError(`"${turned}" turns the axes. Name the columns east and north.`)
    grid.notes.push('X is taken as east, and Y as north.')
  }
  const farthestM = Math.max(...[...eastsM, ...northsM].map(Math.abs))
  const doubt = 'The positions look like a map grid’s, whose north is not true north.'
  if (farthestM > 1e6) throw new UserError(`${doubt} Give latitudes and longitudes, or offsets from one antenna.`)
  if (farthestM > FARTHEST_M) grid.notes.push(`${doubt} The station’s rotation must hold the difference.`)
  return eastsM.map((eastM, i) => [eastM, northsM[i]])
}

export function positionsOf(grid: Grid, station: Station, originRow: number): { places: Place[]; rotationDeg: number } {
  const isMagnetic = grid.prose.some((line) =>
    /magnetic (north|bearing|azimuth)|(bearings?|azimuths?|north)\b.{0,20}magnetic|compass bearing/i.test(line),
  )
  if (has(grid, 'east')) {
    if (isMagnetic)
      grid.notes.push('Its text speaks of magnetic north. The station’s rotation must hold the declination.')
    if (station.rotationDeg) grid.notes.push(`The station’s rotation of ${station.rotationDeg}° turns these positions.`)
    return { places: fromPlane(grid), rotationDeg: station.rotationDeg }
  }
  if (isMagnetic && has(grid, 'bearing'))
    throw new UserError('its text speaks of magnetic bearings. Add the declination, and give bearings from true north.')
  if (station.rotationDeg)
    grid.notes.push(`The table is from true north, so the station’s rotation of ${station.rotationDeg}° becomes 0°.`)
  return { places: has(grid, 'range') ? fromPolar(grid) : fromGlobe(grid, station, originRow), rotationDeg: 0 }
}
