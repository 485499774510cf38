import { toRadians } from '../core/angles'
import { FLAGS, type Flag } from '../core/flags'
import { firstWhere } from '../core/gaps'
import { addScaled, normalize, scale, separationRad, tangents, toDirection, type Vec3 } from '../core/vector'
import type { TrackRow } from './row'

/** Where a beam points at a moment. */
export interface Aim {
  timeS: number
  direction: Vec3
}

/** Every direction on a cone, and every rival, gives the elements the same phases and so serves a beam as well. */
const HARMLESS: Flag[] = ['cone', 'rival-lobe']

function directionOf({ azimuthDeg, elevationDeg = 0, cone }: TrackRow): Vec3 | undefined {
  if (azimuthDeg !== undefined) return toDirection({ azimuthDeg, elevationDeg })
  if (!cone) return undefined
  const [axis, angleRad] = [toDirection(cone.axis), toRadians(cone.angleDeg)]
  return addScaled(scale(axis, Math.cos(angleRad)), tangents(axis)[0], Math.sin(angleRad))
}

export const aimsOf = (rows: TrackRow[], source: number): Aim[] =>
  rows.flatMap((row) => {
    if (row.source !== source || row.status === 'excluded') return []
    const direction = directionOf(row)
    const isDoubted = row.flags.some((flag) => FLAGS[flag].doubts && !HARMLESS.includes(flag))
    return direction && !isDoubted ? [{ timeS: row.timeS, direction }] : []
  })

/** A larger step is another talker or another lobe, and nothing lies on the way to it. */
const LARGEST_GLIDE_RAD = toRadians(30)

/** Glides from each aim to the next, and rests on the first and the last. There must be one. */
export const following =
  (aims: Aim[]) =>
  (timeS: number): Vec3 => {
    const next = firstWhere(aims, (aim) => aim.timeS > timeS)
    const [a, b] = [aims[Math.max(0, next - 1)], aims[Math.min(aims.length - 1, next)]]
    if (a === b) return a.direction
    const fraction = (timeS - a.timeS) / (b.timeS - a.timeS)
    if (separationRad(a.direction, b.direction) > LARGEST_GLIDE_RAD) return (fraction < 0.5 ? a : b).direction
    return normalize(addScaled(scale(a.direction, 1 - fraction), b.direction, fraction))
  }
