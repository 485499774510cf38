import { manifoldOf, steeringVector } from '../array/manifold'
import type { Station } from '../array/station'
import { toDegrees } from '../core/angles'
import { toDirection } from '../core/vector'
import { fitPlaneWave } from './plane-wave'
import { angleSds } from './uncertainty'

export interface GeometryReview {
  wavelengthM: number
  /** The bound overhead, in one second at `REVIEW_CN0_DBHZ`. Absent if the array cannot fix a direction. */
  errorDeg?: number
  cn0DbHz: number
  warnings: string[]
}

const REVIEW_CN0_DBHZ = 30

/** What an array's shape allows, found by trying it on perfect signals from all over the sky. */
export function reviewGeometry(station: Station): GeometryReview {
  const { carrierHz, localOscillatorHz } = station.receiver
  const manifold = manifoldOf(station)
  const geometry = manifold.geometry()
  const review = { wavelengthM: station.waveSpeedMps / carrierHz, cn0DbHz: REVIEW_CN0_DBHZ }
  if (geometry.rank < 2) {
    const shape = geometry.rank
      ? 'lie on a line, which gives only a cone around it'
      : `are all in one place at this carrier's wavelength of ${Number(review.wavelengthM.toPrecision(3))} m, which gives no direction from phases`
    return { ...review, warnings: [`The elements ${shape}. Add one off to the side.`] }
  }
  const bearingFrom = (azimuthDeg: number, elevationDeg: number) => {
    const wave = steeringVector(geometry, carrierHz, toDirection({ azimuthDeg, elevationDeg }))
    const phasors = wave.map((part) => part * 10 ** (REVIEW_CN0_DBHZ / 20))
    return fitPlaneWave(manifold, { audioHz: carrierHz - localOscillatorHz, phasors, varianceFactor: 1 })
  }
  const trials = [20, 35, 50, 70].flatMap((elevationDeg) =>
    Array.from({ length: 12 }, (_, i) => bearingFrom(30 * i + elevationDeg, elevationDeg)),
  )
  const share = trials.filter(({ rivals }) => rivals.length > 0).length / trials.length
  const warnings =
    share > 0
      ? [
          `This geometry is ambiguous: in ${Math.round(100 * share)}% of the directions tried, another fits as well. ` +
            `Put two elements within ${(review.wavelengthM / 2).toPrecision(3)} m (half a wavelength) along each side, or space them unevenly.`,
        ]
      : []
  return { ...review, warnings, errorDeg: toDegrees(angleSds([0, 0, 1], bearingFrom(0, 90).information).cosineSd) }
}
