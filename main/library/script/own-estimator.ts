// A script's estimator, made into one of the engine's. It says where the sources are, and never how surely.

import { steeringVector } from '../../engine/array/manifold'
import { rejectFrom } from '../../engine/core/complex-matrix'
import type { Phasors } from '../../engine/core/phasors'
import { addScaled, dot, norm, scale, subtract, toDirection, type Vec3 } from '../../engine/core/vector'
import type { Bearing } from '../../engine/estimate/bearing'
import type { Estimator } from '../../engine/estimate/estimator'
import { movedTo, subspaceMethod } from '../../engine/estimate/methods/subspace'
import { stepsFor } from '../../engine/estimate/search/grid'
import { inSpan } from '../../engine/estimate/search/refine'
import type { Reception } from '../../engine/estimate/snapshots'
import { highestHzOf } from '../../engine/estimate/terms'
import { shown } from '../../formats/validate'
import type * as Api from '../skybearing'
import { SkybearingError } from './errors'

function observationOf({ manifold, geometry, snapshots }: Reception, sources: number): Api.Observation {
  const { waveSpeedMps } = manifold.station
  const live = geometry.active.flatMap((isLive, i) => (isLive ? [i] : []))
  const subbands = snapshots.map(({ frequencyHz, vectors, interferers, noise }): Api.Subband => {
    // A nulled local noise is taken out of the data and the steering alike.
    const toComplex = (vector: Phasors): Api.Complex<number[]> => {
      const kept = rejectFrom(vector, interferers)
      return { re: live.map((i) => kept[2 * i]), im: live.map((i) => kept[2 * i + 1]) }
    }
    const covariance = {
      re: live.map((row) => live.map((column) => Number(row === column))),
      im: live.map(() => live.map(() => 0)),
    }
    for (const { re, im } of vectors.map(toComplex)) {
      for (let i = 0; i < live.length; i++) {
        for (let j = 0; j < live.length; j++) {
          covariance.re[i][j] += (re[i] * re[j] + im[i] * im[j]) / noise
          covariance.im[i][j] += (im[i] * re[j] - re[i] * im[j]) / noise
        }
      }
    }
    const steering = (angles: Api.Direction) => {
      if (!Number.isFinite(angles?.azimuthDeg) || !Number.isFinite(angles.elevationDeg))
        throw new TypeError(`steering takes { azimuthDeg, elevationDeg }, not ${shown(angles)}`)
      return toComplex(steeringVector(geometry, frequencyHz, toDirection(angles)))
    }
    return { frequencyHz, covariance, steering }
  })
  return { sources, positionsM: live.map((i) => scale(geometry.leadsS[i], waveSpeedMps)), waveSpeedMps, subbands }
}

function ask(estimate: Api.Estimator, observation: Api.Observation): Vec3[] {
  const refuse = (what: string, options?: ErrorOptions) =>
    new SkybearingError('bad-estimator', `Your estimator ${what}`, options)
  let answer: unknown
  try {
    answer = estimate(observation)
  } catch (cause) {
    throw refuse(`failed: ${(cause as Error | undefined)?.message ?? shown(cause)}`, { cause })
  }
  if (typeof (answer as Promise<unknown> | undefined)?.then === 'function') {
    // Left alone, its rejection would end the process.
    Promise.resolve(answer).catch(() => {})
    throw refuse('returned a promise. It must answer at once, and so cannot be async.')
  }
  if (!Array.isArray(answer))
    throw refuse(
      `returned ${shown(answer)}. It must return a list of { azimuthDeg, elevationDeg }, which may be empty.`,
    )
  return Array.from(answer, (one: Api.Direction | undefined, i) => {
    if (!one || !Number.isFinite(one.azimuthDeg))
      throw refuse(`returned ${shown(one?.azimuthDeg)} for [${i}].azimuthDeg, which must be a finite number.`)
    if (!Number.isFinite(one.elevationDeg) || Math.abs(one.elevationDeg) > 90)
      throw refuse(`returned ${shown(one.elevationDeg)} for [${i}].elevationDeg, which must be from -90 to 90.`)
    return toDirection(one)
  })
}

/**
 * The fitted bearing, moved to the script's answer, with error bars that reach back to the fit. Beyond a step of the
 * search the answer is off the fit's peak, which no error bar describes.
 */
function judged(fitted: Bearing, answer: Vec3, highestHz: number): Bearing {
  const { geometry } = fitted
  const normal = geometry.axes[2]
  // A flat array cannot tell a direction from its mirror image, so the side is the fit's.
  const side = dot(fitted.direction, normal) < -1e-9 ? -1 : 1
  const isMirrored = geometry.rank === 2 && side * dot(answer, normal) < 0
  const direction = isMirrored ? addScaled(answer, normal, -2 * dot(answer, normal)) : answer
  const moved = movedTo(fitted, { direction, value: 0, clamped: false })
  const gap = inSpan(geometry, subtract(direction, fitted.direction))
  const steps = stepsFor(geometry, highestHz)
  const isOnPeak = geometry.axes.slice(0, geometry.rank).every((axis, k) => Math.abs(dot(gap, axis)) <= steps[k])
  return isOnPeak ? moved : { ...moved, flags: [...moved.flags, 'off-peak'] }
}

export const ownEstimator = (estimate: Api.Estimator): Estimator => ({
  id: 'your estimator',
  name: 'Your estimator',
  advice: 'It comes from a script.',
  ...subspaceMethod((reception, _waves, fitted) => {
    const answers = ask(estimate, observationOf(reception, fitted.length)).slice(0, fitted.length)
    const highestHz = highestHzOf(reception.snapshots)
    const apart = (a: Vec3, b: Vec3): number => norm(inSpan(reception.geometry, subtract(a, b)))
    // The nearest are paired first. A source that no answer is left for gets no bearing.
    const pairs = fitted
      .flatMap((bearing) => answers.map((answer) => ({ bearing, answer, gap: apart(answer, bearing.direction) })))
      .sort((a, b) => a.gap - b.gap)
    const chosen = new Map<Bearing, Vec3>()
    for (const { bearing, answer } of pairs)
      if (!chosen.has(bearing) && ![...chosen.values()].includes(answer)) chosen.set(bearing, answer)
    return fitted.flatMap((bearing) => {
      const answer = chosen.get(bearing)
      return answer ? [judged(bearing, answer, highestHz)] : []
    })
  }),
})
