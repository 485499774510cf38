import { manifoldOf, steeringVector } from '../array/manifold'
import type { Station } from '../array/station'
import { toDegrees } from '../core/angles'
import type { Warning } from '../core/diagnostics'
import { toDirection } from '../core/vector'
import { fitPlaneWave } from './plane-wave'
import { angleSds } from './uncertainty'

export interface GeometryReview {
  wavelengthM: number
  /** The bound overhead, in one second at `REVIEW_CN0_DBHZ`. Absent if the array cannot fix a direction. */
  errorDeg?: number
  cn0DbHz: number
  warnings: Warning[]
}

/** A fair beacon. */
const REVIEW_CN0_DBHZ = 30

/** What an array's shape allows, found by trying it on perfect signals from all over the sky. */
export function reviewGeometry(station: Station): GeometryReview {
  const { carrierHz, localOscillatorHz } = station.receiver
  const manifold = manifoldOf(station)
  const geometry = manifold.geometry()
  const wavelengthM = station.waveSpeedMps / carrierHz
  const review = { wavelengthM, cn0DbHz: REVIEW_CN0_DBHZ }
  if (geometry.rank === 0) return { ...review, warnings: [{ code: 'elements-coincide', wavelengthM }] }
  if (geometry.rank === 1) return { ...review, warnings: [{ code: 'elements-in-line' }] }
  const bearingFrom = (azimuthDeg: number, elevationDeg: number) => {
    const wave = steeringVector(geometry, carrierHz, toDirection({ azimuthDeg, elevationDeg }))
    const phasors = wave.map((part) => part * 10 ** (REVIEW_CN0_DBHZ / 20))
    return fitPlaneWave(manifold, { audioHz: carrierHz - localOscillatorHz, phasors, varianceFactor: 1 })
  }
  const trials = [20, 35, 50, 70].flatMap((elevationDeg) =>
    Array.from({ length: 12 }, (_, i) => bearingFrom(30 * i + elevationDeg, elevationDeg)),
  )
  const share = trials.filter(({ rivals }) => rivals.length > 0).length / trials.length
  const warnings: Warning[] = share > 0 ? [{ code: 'geometry-ambiguous', share, wavelengthM }] : []
  return { ...review, warnings, errorDeg: toDegrees(angleSds([0, 0, 1], bearingFrom(0, 90).information).cosineSd) }
}
