import { geometryOf } from '../../array/geometry'
import type { Station } from '../../array/station'
import { toDegrees, toRadians } from '../../core/angles'
import { type Angles, dot, quadratic, tangents, toDirection } from '../../core/vector'
import { type Bearing, phaseInformation } from '../../estimate/bearing'
import { acosSd, angleSds } from '../../estimate/uncertainty'
import { calibrationError } from '../calibration-error'

/** The weight of a phase known to 0.006°, which is nothing beside any calibration's error. */
const EXACT = 1e8

/** What the calibration alone leaves in a bearing that is otherwise exact. With `isCone`, `azimuthDeg` is its angle. */
export function calibrationSds(
  station: Station,
  angles: Angles,
  isCone: boolean,
): [angleDeg: number, elevationDeg: number] {
  const geometry = geometryOf(station)
  const information = phaseInformation(
    geometry,
    station.receiver.carrierHz,
    station.elements.map(() => EXACT),
  )
  const audioHz = station.receiver.carrierHz - station.receiver.localOscillatorHz
  const widened = calibrationError(station)({ geometry, information, audioHz } as Bearing).information
  if (widened === information) return [0, 0]
  const [axis] = geometry.axes
  const cosineSd = quadratic(widened, axis) ** -0.5
  if (isCone) return [toDegrees(acosSd(Math.cos(toRadians(angles.azimuthDeg)), cosineSd)), 0]
  const direction = toDirection(angles)
  if (geometry.rank > 1) {
    const { azimuthSdDeg, elevationSdDeg } = angleSds(direction, widened)
    return [azimuthSdDeg, elevationSdDeg]
  }
  // A line has an azimuth only within a sector, and either angle may then take all of the cone's error.
  const [acrossDeg, upDeg] = tangents(direction).map((along) => toDegrees(cosineSd / Math.abs(dot(axis, along))))
  return [acrossDeg / Math.cos(toRadians(angles.elevationDeg)), upDeg]
}

/**
 * An array measures cosines, so an angle is skewed near either end of its range and held at the end itself. That
 * bias is about the square of a row's error over the distance to the end, and no number of rows removes it.
 */
export const edgeBiasDeg = (rowSdDeg: number, fromEdgeDeg: number): number =>
  rowSdDeg > 0 ? rowSdDeg ** 2 / Math.max(rowSdDeg, fromEdgeDeg) : 0
