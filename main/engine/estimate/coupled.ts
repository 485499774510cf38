// What undoing a station's coupling does to an observation's noise, and so to its error bars.

import type { Decoupling } from '../array/coupling'
import type { Geometry } from '../array/geometry'
import { type Manifold, steeringSlopeRad, steeringVector } from '../array/manifold'
import { channelsOf } from '../array/station'
import { powerAt, scaled } from '../core/phasors'
import { mean, sum } from '../core/statistics'
import { addScaled, apply, type Mat3, outerSum, subtract, type Vec3 } from '../core/vector'
import { besideCoherentNoise, type Observation } from '../detect/observation'
import { elementPowers, liveElements } from './live-elements'
import { covarianceIn } from './uncertainty'

/**
 * Completes an observation whose coupling has been undone. A dead input would come out alive, made of its neighbours,
 * so it is judged as `heard`. Its share can no longer be taken out of the others, and counts as a disturbance.
 */
export function afterDecoupling({ station }: Manifold, undo: Decoupling, heard: Observation, undone: Observation) {
  const channels = channelsOf(station)
  const byInput = elementPowers(heard.parts, channels.length)
  const power = station.elements.map(({ channel }) => byInput[channels.indexOf(channel)])
  const live = liveElements(power, heard.parts.length)
  const parts = undone.parts.map((part) => ({
    ...part,
    components: part.components.map((vector) => scaled(vector, (i) => Number(live[i] ?? true))),
    energyRatio: (part.energyRatio ?? 1) / undo.powerShare,
  }))
  const leaks = live.map((isLive, i) => (isLive ? sum(undo.columns.map((to, j) => (live[j] ? 0 : powerAt(to, i)))) : 0))
  const disturbance = Math.max(...leaks) * mean(power) * parts.length
  return disturbance > 0 ? besideCoherentNoise({ ...undone, parts }, 2 * disturbance) : { ...undone, parts }
}

/**
 * The information in a fit that took the noise for white, when it is really the decoupling's: J·B⁻¹·J, with B the
 * covariance of the fit's gradient (the sandwich of Huber, 1967). `weights` are those that gave J.
 */
export function decoupledInformation(
  { columns }: Decoupling,
  geometry: Geometry,
  { frequencyHz, direction, weights }: { frequencyHz: number; direction: Vec3; weights: number[] },
  white: Mat3,
): Mat3 {
  const zero: Vec3 = [0, 0, 0]
  const wave = steeringVector(geometry, frequencyHz, direction)
  const slopes = geometry.leadsS.map((leadS) => steeringSlopeRad(leadS, frequencyHz))
  const total = sum(weights)
  const middle = slopes.reduce((at, slope, i) => addScaled(at, slope, weights[i] / total), zero)
  // How the real and the imaginary part of each input's noise pull on the direction.
  const pulls = columns.flatMap((column) =>
    [
      (i: number): number => wave[2 * i] * column[2 * i] + wave[2 * i + 1] * column[2 * i + 1],
      (i: number): number => wave[2 * i] * column[2 * i + 1] - wave[2 * i + 1] * column[2 * i],
    ].map((share) =>
      slopes.reduce(
        (pull, slope, i) => addScaled(pull, subtract(slope, middle), Math.sqrt(weights[i]) * share(i)),
        zero,
      ),
    ),
  )
  const inverse = covarianceIn(geometry, outerSum(pulls, Array(pulls.length).fill(1)))
  return white.map((row) => apply(white, apply(inverse, row))) as Mat3
}
