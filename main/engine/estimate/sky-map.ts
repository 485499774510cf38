import type { Manifold } from '../array/manifold'
import { toDegrees } from '../core/angles'
import { memoize } from '../core/memoize'
import { toDirection } from '../core/vector'
import type { Estimator, Measurement } from './estimator'
import { type Beam, vectorBeam } from './search/beam'

/** How the array, simply steered, responds to a window's tones; or the estimator's own beam if it has no tones. */
export function beamOf(measurement: Measurement, manifold: Manifold, estimator: Estimator): Beam | undefined {
  const { elements, receiver } = manifold.station
  const { lines } = measurement
  if (lines.length === 0) return estimator.beam?.(measurement, manifold)
  const vectors = lines.map(({ phasors }) => phasors.subarray(0, 2 * elements.length))
  return vectorBeam(manifold.geometry(), Math.abs(receiver.localOscillatorHz + lines[0].audioHz), vectors)
}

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

/** A beam's power at those pixels, with 255 at its peak. */
export function skyMap(beam: Beam, size: number): Uint8Array {
  const power = pixelDirections(size).map((direction) => (direction ? beam.at(direction) ** 2 : 0))
  const peak = power.reduce((most, value) => Math.max(most, value), Number.MIN_VALUE)
  return new Uint8Array(power.map((value) => Math.round((255 * value) / peak)))
}
