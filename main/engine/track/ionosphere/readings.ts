import { greatest } from 'd3-array'
import { toRadians } from '../../core/angles'
import { toDirection } from '../../core/vector'
import type { Look } from '../../sky/orbit'
import type { TrackRow } from '../row'

/** What one window says of the ray. */
export interface Reading {
  timeS: number
  /** Direction cosines, in which an array's errors are even, and the zenith is an ordinary point. */
  east: number
  north: number
  /** From the carrier. */
  shiftHz: number
  /** C/N0, as a ratio. */
  strengthHz: number
  /** Toward the satellite. A layer that depends on height alone moves a ray only along this. */
  azimuthRad: number
  /** The row's own deviation in azimuth, as a direction cosine. */
  sidewaysSd: number
}

/** Lower down, the ground's reflection and the troposphere move a ray too, and neither is in the model. */
export const LOWEST_DEG = 5
/** A low satellite is gone for over an hour between passes, and up for under this long. */
const BETWEEN_PASSES_S = 1200
/** Several a second on the longest pass. More would add time, and no knowledge of so smooth a curve. */
const MOST_READINGS = 3000

/** The sure rows of one pass: the one with most of them, if the capture holds several. */
export function readingsOf(rows: TrackRow[], view: (timeS: number) => Look, carrierHz: number) {
  const passes: Reading[][] = []
  let lastS = Number.NEGATIVE_INFINITY
  for (const { status, timeS, azimuthDeg, elevationDeg, frequencyHz, cn0DbHz, azimuthSdDeg = 0 } of rows) {
    if (status !== 'ok' || azimuthDeg === undefined || elevationDeg === undefined) continue
    if (frequencyHz === undefined || cn0DbHz === undefined) continue
    const { direction } = view(timeS)
    if (direction[2] < Math.sin(toRadians(LOWEST_DEG))) continue
    if (timeS - lastS > BETWEEN_PASSES_S) passes.push([])
    lastS = timeS
    const [east, north] = toDirection({ azimuthDeg, elevationDeg })
    passes[passes.length - 1].push({
      timeS,
      east,
      north,
      shiftHz: frequencyHz - carrierHz,
      strengthHz: 10 ** (cn0DbHz / 10),
      azimuthRad: Math.atan2(direction[0], direction[1]),
      sidewaysSd: toRadians(azimuthSdDeg) * Math.hypot(east, north),
    })
  }
  const best = greatest(passes, (pass) => pass.length) ?? []
  const stride = Math.ceil(best.length / MOST_READINGS)
  return { readings: best.filter((_, i) => i % stride === 0), passes: passes.length }
}
