import type { Angles } from '../main/engine/core/vector'
import type { Cone, TrackRow } from '../main/engine/track/row'
import { at } from './paths'

const RAD = Math.PI / 180
const SKY_MARGIN = 27

export const skyRadius = (size: number): number => Math.max(1, size / 2 - SKY_MARGIN)

/** Pixels from the zenith: north up, east right, elevation even from the rim to the middle. */
export function project({ azimuthDeg, elevationDeg }: Angles, radius: number): [number, number] {
  const distance = radius * (1 - Math.max(-10, elevationDeg) / 90)
  return [distance * Math.sin(azimuthDeg * RAD), -distance * Math.cos(azimuthDeg * RAD)]
}

/** The direction at so many pixels from the zenith. Beyond the rim it is below the horizon. */
export const unproject = (x: number, y: number, radius: number): Angles => ({
  azimuthDeg: (Math.atan2(x, -y) / RAD + 360) % 360,
  elevationDeg: 90 * (1 - Math.hypot(x, y) / radius),
})

export const hasDirection = (row: TrackRow): row is TrackRow & Angles =>
  row.azimuthDeg !== undefined && row.elevationDeg !== undefined

const around = <T>(count: number, point: (angleRad: number) => T): T[] =>
  Array.from({ length: count + 1 }, (_, i) => point((2 * Math.PI * i) / count))

/** The region within two standard deviations of a row's direction. */
export function errorOutline(row: TrackRow & Angles, radius: number): string {
  const { azimuthDeg, elevationDeg, azimuthSdDeg = 0, elevationSdDeg = 0 } = row
  const points = around(24, (angle) => {
    const edge = {
      azimuthDeg: azimuthDeg + Math.min(180, 2 * azimuthSdDeg) * Math.cos(angle),
      elevationDeg: Math.min(
        90,
        Math.max(Math.min(0, elevationDeg), elevationDeg + 2 * elevationSdDeg * Math.sin(angle)),
      ),
    }
    return at(...project(edge, radius))
  })
  return `M${points.join('L')}Z`
}

/** A line through directions, lifted wherever it dips below the horizon. */
export function skyLine(directions: (Angles | undefined)[], radius: number): string {
  let isDown = false
  let path = ''
  for (const direction of directions) {
    const isVisible = !!direction && direction.elevationDeg >= -1e-6
    if (isVisible) path += (isDown ? 'L' : 'M') + at(...project(direction, radius))
    isDown = isVisible
  }
  return path
}

/** Every direction at the cone's angle from its axis. */
export function coneLine({ axis, angleDeg }: Cone, radius: number): string {
  const [tilt, angle] = [axis.elevationDeg * RAD, angleDeg * RAD]
  const directions = around(120, (turn) => {
    const up = Math.sin(tilt) * Math.cos(angle) + Math.cos(tilt) * Math.sin(angle) * Math.sin(turn)
    const forward = Math.cos(tilt) * Math.cos(angle) - Math.sin(tilt) * Math.sin(angle) * Math.sin(turn)
    const azimuthDeg = axis.azimuthDeg + Math.atan2(Math.sin(angle) * Math.cos(turn), forward) / RAD
    return { azimuthDeg, elevationDeg: Math.asin(Math.min(1, up)) / RAD }
  })
  return skyLine(directions, radius)
}

/** The angle between two directions. */
export function apartDeg(a: Angles, b: Angles): number {
  const half = (degrees: number): number => Math.sin((degrees * RAD) / 2) ** 2
  const across = Math.cos(a.elevationDeg * RAD) * Math.cos(b.elevationDeg * RAD) * half(a.azimuthDeg - b.azimuthDeg)
  return (2 * Math.asin(Math.sqrt(Math.min(1, half(a.elevationDeg - b.elevationDeg) + across)))) / RAD
}
