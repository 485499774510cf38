import { energyOf } from '../../core/complex-matrix'
import { scaled } from '../../core/phasors'
import { sum } from '../../core/statistics'
import { separationRad, type Vec3 } from '../../core/vector'
import { type Bearing, chooseLobe } from '../bearing'
import type { Estimator } from '../estimator'
import { beamOf } from '../search/beam'
import { stepsFor } from '../search/grid'
import { inSpan, type Lobe, refineLobe } from '../search/refine'
import { type Reception, receive, type Snapshots } from '../snapshots'
import { fitSources } from '../sources'
import { withErrorToward } from '../uncertainty'
import type { Waves } from '../waves'

/** A bearing moved to a method's own answer. That can be no nearer the truth than it is to the likeliest, on average. */
export function movedTo(bearing: Bearing, lobe: Lobe): Bearing {
  const { direction, flags, reach } = chooseLobe(bearing.geometry, [lobe], 1)
  const kept = bearing.flags.filter((flag) => flag !== 'horizon' && flag !== 'below-horizon')
  const information = withErrorToward(bearing.geometry, bearing.information, direction, bearing.direction)
  return { ...bearing, direction, reach, information, flags: [...new Set([...kept, ...flags])] }
}

/** The shared fit counts the sources, pairs them across the band, and judges their lobes. `place` then gives the answer. */
export function subspaceMethod(
  place: (reception: Reception, waves: Waves, fitted: Bearing[]) => Bearing[],
): Pick<Estimator, 'separates' | 'locate'> {
  return {
    separates: true,
    locate(observation, manifold, { sources }) {
      const reception = receive(manifold, observation)
      const { waves, bearings } = fitSources(reception, sources)
      return waves ? place(reception, waves, bearings) : bearings
    },
  }
}

/** No array is known so well that a deeper null than this means more, and the floor keeps each peak smooth to climb. */
const DEEPEST_NULL = 0.01

/**
 * The peaks of Π (1 − Σ share·|eᴴ·a|² / ‖a‖²)⁻¹ over the band, with e the covariance's unit components. Each frequency
 * counts by how sure it is. Two sources that share a peak are not resolved.
 */
export function atPeaks(shareOf: (energy: number, k: number, one: Snapshots, sources: number) => number) {
  return ({ geometry, snapshots }: Reception, { gains, weights, points }: Waves, fitted: Bearing[]): Bearing[] => {
    const energy = sum(gains.map((gain) => gain ** 2))
    const beams = snapshots.map((one) => {
      const vectors = one.vectors.map((vector, k) => {
        const length = energyOf(vector)
        return scaled(vector, (i) => gains[i] * Math.sqrt(shareOf(length, k, one, points.length) / length))
      })
      return beamOf(geometry, [{ frequencyHz: one.frequencyHz, vectors, energy, interferers: [] }])
    })
    const at = (direction: Vec3): number =>
      sum(beams.map((beam, p) => -weights[p] * snapshots[p].energy * Math.log(1 + DEEPEST_NULL - beam.at(direction))))
    const steps = stepsFor(geometry, Math.max(...beams.map((beam) => beam.highestHz)), 4)
    const peaks = fitted.map(({ direction }) => refineLobe({ geometry, at }, inSpan(geometry, direction), steps))
    return fitted.map((bearing, s) => {
      const moved = movedTo(bearing, peaks[s])
      const isShared = peaks.some(
        (other, t) => t !== s && separationRad(other.direction, peaks[s].direction) < steps[0] / 10,
      )
      return isShared ? { ...moved, flags: [...moved.flags, 'more-sources'] } : moved
    })
  }
}
