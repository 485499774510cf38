// The sky as on a map: north up, east right, and elevation even from the rim to the middle.
import { range } from 'd3-array'
import { geoAzimuthalEquidistant, geoCircle, geoDistance, geoPath } from 'd3-geo'
import { pointRadial } from 'd3-shape'
import type { Sector } from '../main/engine/array/sector'
import { clamp, toDegrees, toRadians } from '../main/engine/core/angles'
import type { Angles } from '../main/engine/core/vector'
import type { Cone, TrackRow } from '../main/engine/track/row'
import { PATH_DIGITS, type Place, polygonPath, spokesPath } from './paths'

const SKY_MARGIN = 27

export const skyRadius = (size: number): number => Math.max(1, size / 2 - SKY_MARGIN)

/** Pixels from the zenith. It is the projection of `skyPath`, without the general rotation that slows each point. */
export const project = ({ azimuthDeg, elevationDeg }: Angles, radius: number): Place =>
  pointRadial(toRadians(azimuthDeg), radius * (1 - Math.max(-10, elevationDeg) / 90))

/** The direction at so many pixels from the zenith. Beyond the rim it is below the horizon, however far. */
export const unproject = (x: number, y: number, radius: number): Angles => ({
  azimuthDeg: (toDegrees(Math.atan2(x, -y)) + 360) % 360,
  elevationDeg: 90 * (1 - Math.hypot(x, y) / radius),
})

/** A little past the horizon, so that a line along it is kept. */
const CLIP_DEG = 90.01

/** Lines of [azimuth, elevation], cut where they meet the horizon. */
function skyPath(coordinates: number[][][], radius: number): string {
  const projection = geoAzimuthalEquidistant()
    .rotate([0, -90])
    .reflectY(true)
    .translate([0, 0])
    .scale(radius / (Math.PI / 2))
    .clipAngle(CLIP_DEG)
  return geoPath(projection).digits(PATH_DIGITS)({ type: 'MultiLineString', coordinates }) ?? ''
}

/** A line through directions, lifted where one is absent. */
export function skyLine(directions: (Angles | undefined)[], radius: number): string {
  const lines: number[][][] = []
  directions.forEach((direction, i) => {
    if (!direction) return
    if (!directions[i - 1]) lines.push([])
    lines[lines.length - 1].push([direction.azimuthDeg, direction.elevationDeg])
  })
  return skyPath(lines, radius)
}

/** Every direction at the cone's angle from its axis. */
export const coneLine = ({ axis, angleDeg }: Cone, radius: number): string =>
  skyPath(geoCircle().center([axis.azimuthDeg, axis.elevationDeg]).radius(angleDeg).precision(3)().coordinates, radius)

/** From the zenith to the horizon. */
export const azimuthLines = (azimuthsDeg: number[], radius: number): string =>
  spokesPath(azimuthsDeg.map((azimuthDeg) => project({ azimuthDeg, elevationDeg: 0 }, radius)))

export const hasDirection = (row: TrackRow): row is TrackRow & Angles =>
  row.azimuthDeg !== undefined && row.elevationDeg !== undefined

const UNIT_CIRCLE = range(0, 360, 15).map((deg) => pointRadial(toRadians(deg), 1))

/** The region within two standard deviations of a row's direction. */
export function errorOutline(row: TrackRow & Angles, radius: number): string {
  const { azimuthDeg, elevationDeg, azimuthSdDeg = 0, elevationSdDeg = 0 } = row
  const edge = ([across, up]: Place): Angles => ({
    azimuthDeg: azimuthDeg + Math.min(180, 2 * azimuthSdDeg) * across,
    elevationDeg: clamp(elevationDeg + 2 * elevationSdDeg * up, Math.min(0, elevationDeg), 90),
  })
  return polygonPath(UNIT_CIRCLE.map((place) => project(edge(place), radius)))
}

const ARC_STEPS = 120

/** The edge of a sector. A pinned angle leaves a line with no area. */
export function sectorOutline({ middleAzimuthDeg, azimuthReachDeg, elevationsDeg }: Sector, radius: number): string {
  const [outer, inner] = elevationsDeg.map((limitDeg) =>
    range(ARC_STEPS + 1).map((i) => {
      const azimuthDeg = middleAzimuthDeg + azimuthReachDeg * ((2 * i) / ARC_STEPS - 1)
      return project({ azimuthDeg, elevationDeg: clamp(limitDeg, 0, 90) }, radius)
    }),
  )
  inner.reverse()
  return azimuthReachDeg < 180 ? polygonPath([...outer, ...inner]) : polygonPath(outer) + polygonPath(inner)
}

/** The angle between two directions. */
export const apartDeg = (a: Angles, b: Angles): number =>
  toDegrees(geoDistance([a.azimuthDeg, a.elevationDeg], [b.azimuthDeg, b.elevationDeg]))
