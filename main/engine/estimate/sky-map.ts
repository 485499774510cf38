import { toDegrees } from '../core/angles'
import { memoize } from '../core/memoize'
import { mean, sum } from '../core/statistics'
import { toDirection } from '../core/vector'
import type { Reception } from './snapshots'
import { beamBeside } from './waves'

/** The direction of each pixel in the square around the sky plot, by rows from the north. None in its corners. */
const pixelDirections = memoize((size: number) =>
  Array.from({ length: size * size }, (_, i) => {
    const east = (2 * ((i % size) + 0.5)) / size - 1
    const north = 1 - (2 * (Math.floor(i / size) + 0.5)) / size
    const distance = Math.hypot(east, north)
    if (distance > 1 + 4 / size) return undefined
    return toDirection({ azimuthDeg: toDegrees(Math.atan2(east, north)), elevationDeg: 90 * Math.max(0, 1 - distance) })
  }),
)

/** So many frequencies, spread over a wide band, draw the same picture as all of them. */
const MOST_SNAPSHOTS = 12

/** The power of the array, simply steered to those pixels, with 255 at its peak. Each frequency counts alike. */
export function skyMap(receptions: Reception[], size: number): Uint8Array {
  const beams = receptions.map((reception) => {
    const snapshots = reception.snapshots.filter((_, p, all) => p % Math.ceil(all.length / MOST_SNAPSHOTS) === 0)
    const meanEnergy = mean(snapshots.map(({ energy }) => energy))
    const weights = snapshots.map(({ energy }) => meanEnergy / energy)
    return beamBeside(
      { ...reception, snapshots },
      { points: [], gains: reception.geometry.active.map(Number), weights },
    )
  })
  const power = pixelDirections(size).map((direction) => (direction ? sum(beams.map((beam) => beam.at(direction))) : 0))
  const peak = power.reduce((most, value) => Math.max(most, value), Number.MIN_VALUE)
  return new Uint8Array(power.map((value) => Math.round((255 * value) / peak)))
}
