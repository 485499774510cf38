import { geoRotation } from 'd3-geo'
import type { Site } from '../../engine/array/station'
import { toDegrees, toRadians, wrap } from '../../engine/core/angles'
import type { Angles } from '../../engine/core/vector'

/** Longitude, latitude and altitude, as both KML and GeoJSON order them. */
export type Position = [number, number, number]

/** A bearing has no range. This reaches a low satellite overhead. */
export const LINE_LENGTH_KM = 1000
const EARTH_RADIUS_M = 6_371_000
const PIECES = 10

const tidy = (longitudeDeg: number, latitudeDeg: number, altitudeM: number): Position => [
  Number(longitudeDeg.toFixed(6)),
  Number(latitudeDeg.toFixed(6)),
  Math.round(altitudeM),
]

export const positionOf = (site: Site): Position => tidy(wrap(site.longitudeDeg, 360), site.latitudeDeg, site.altitudeM)

/**
 * Points along the straight line of sight, over a round Earth; on a flat map it is a stretch of great circle.
 * Longitudes run on past ±180° rather than jump.
 */
export function lineOfSight(site: Site, { azimuthDeg = 0, elevationDeg = 0 }: Partial<Angles>): Position[] {
  const elevation = toRadians(elevationDeg)
  const longitudeDeg = wrap(site.longitudeDeg, 360)
  // From a globe that has the site at its origin, and the bearing along its meridian.
  const toEarth = geoRotation([0, -site.latitudeDeg, azimuthDeg]).invert
  return Array.from({ length: PIECES + 1 }, (_, i) => {
    const rangeM = (1000 * LINE_LENGTH_KM * i) / PIECES
    const [along, up] = [rangeM * Math.cos(elevation), EARTH_RADIUS_M + site.altitudeM + rangeM * Math.sin(elevation)]
    const [eastwardDeg, latitudeDeg] = toEarth([0, toDegrees(Math.atan2(along, up))])
    return tidy(longitudeDeg + eastwardDeg, latitudeDeg, Math.hypot(along, up) - EARTH_RADIUS_M)
  })
}

/** Cuts a line where it crosses ±180°, as RFC 7946 asks. */
export function cutAtAntimeridian(line: Position[]): Position[][] {
  const beyond = line.findIndex(([longitudeDeg]) => Math.abs(longitudeDeg) > 180)
  if (beyond < 1) return [line]
  const [a, b] = [line[beyond - 1], line[beyond]]
  const edge = 180 * Math.sign(b[0])
  const between = (axis: number): number => a[axis] + ((b[axis] - a[axis]) * (edge - a[0])) / (b[0] - a[0])
  const crossing = tidy(edge, between(1), between(2))
  return [
    [...line.slice(0, beyond), crossing],
    [crossing, ...line.slice(beyond)].map(([x, y, z]) => tidy(x - 2 * edge, y, z)),
  ]
}
