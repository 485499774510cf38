import type { Geometry } from '../../array/geometry'
import type { Manifold } from '../../array/manifold'
import { steeringSlopeRad, steeringVector } from '../../array/manifold'
import { inner, type Phasors, powerAt, powers, scaled, times } from '../../core/phasors'
import { sum } from '../../core/statistics'
import { addScaled, apply, scaleMatrix, type Vec3 } from '../../core/vector'
import { type Bearing, phaseInformation } from '../../estimate/bearing'
import type { Signature } from '../../estimate/plane-wave'
import { restoredAt } from '../../estimate/plane-wave'
import { covarianceIn } from '../../estimate/uncertainty'
import { type Cosines, toCosines } from './cosines'

/** The signal-to-noise ratio, over all elements, at which a plane-wave fit finds the right lobe. */
const AMPLE_SNR = 150
/** On either side. Beyond this a satellite has moved too far for its phases to add. */
const MOST_POOLED = 40

export interface Pooled extends Signature {
  /** How many windows went into it. */
  count: number
}

/** For each signature, enough of its neighbours added in phase to give a reliable first direction. */
export function poolNeighbours(signatures: Signature[], stride: number): Pooled[] {
  const signal = signatures.map(({ phasors }) => sum(powers(phasors)) - phasors.length / 2)
  return signatures.map((signature, centre) => {
    const members = [centre]
    for (let k = 1, total = signal[centre]; total < AMPLE_SNR && k <= MOST_POOLED; k++) {
      for (const i of [centre - k * stride, centre + k * stride].filter((index) => signatures[index])) {
        members.push(i)
        total += signal[i]
      }
    }
    if (members.length === 1) return { ...signature, count: 1 }
    // The principal eigenvector of their covariance, by power iteration from the strongest.
    let vector = signatures[members.reduce((best, i) => (signal[i] > signal[best] ? i : best))].phasors
    let eigenvalue = 0
    for (let round = 0; round < 4; round++) {
      const length = Math.sqrt(sum(powers(vector)))
      const next = new Float64Array(vector.length)
      for (const member of members) {
        const z = signatures[member].phasors
        const [re, im] = inner(z, vector)
        for (let i = 0; i < z.length; i += 2) {
          next[i] += (z[i] * re - z[i + 1] * im) / length
          next[i + 1] += (z[i] * im + z[i + 1] * re) / length
        }
      }
      vector = next
      eigenvalue = Math.sqrt(sum(powers(next)))
    }
    // The noise adds one to the eigenvalue for each window, and multiplies noise in the phases too.
    const strength = Math.max(1e-3, eigenvalue - members.length)
    const phasors = times(vector, Math.sqrt(strength) / eigenvalue)
    return {
      ...signature,
      phasors,
      varianceFactor: (signature.varianceFactor * eigenvalue) / strength,
      count: members.length,
    }
  })
}

/**
 * What one window says of the direction, linearised about a point close to the truth. Unlike a fit to that window
 * alone this stays Gaussian however faint the tone, and is not held back at the horizon.
 */
export function observeAbout(
  manifold: Manifold,
  signature: Signature,
  pooled: Pooled,
  seed: Bearing,
  point: Vec3,
): Cosines {
  const whole: Geometry = manifold.geometry()
  const frequencyHz = manifold.frequencyHz(signature.audioHz)
  const typical = restoredAt(whole, frequencyHz, pooled, point).phasors
  const gains = whole.leadsS.map((_, i) => (seed.geometry.active[i] ? Math.sqrt(powerAt(typical, i)) : 0))
  const total = sum(gains.map((gain) => gain ** 2))
  const expected: Phasors = scaled(steeringVector(whole, frequencyHz, point), (i) => gains[i])
  const { phasors: z, share } = restoredAt(whole, frequencyHz, signature, point)
  const [re, im] = inner(expected, z)
  const beam = re ** 2 + im ** 2
  const shares = gains.map((gain) => gain ** 2 / total)
  let pull: Vec3 = [0, 0, 0]
  whole.leadsS.forEach((lead, i) => {
    const turnedRe = expected[2 * i] * z[2 * i] + expected[2 * i + 1] * z[2 * i + 1]
    const turnedIm = expected[2 * i] * z[2 * i + 1] - expected[2 * i + 1] * z[2 * i]
    pull = addScaled(pull, steeringSlopeRad(lead, frequencyHz), (turnedIm * re - turnedRe * im) / beam)
  })
  const spread = covarianceIn(whole, phaseInformation(whole, frequencyHz, shares))
  // Part of the beam is noise, which does not pull toward the truth.
  const snr = total / pooled.count
  const grip = snr / (1 + snr)
  const precision = (2 * share * (beam / total) * grip ** 2) / signature.varianceFactor
  return toCosines(whole, addScaled(point, apply(spread, pull), 1 / grip), scaleMatrix(spread, 1 / precision))
}
