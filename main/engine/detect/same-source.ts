import { toRadians } from '../core/angles'
import { energyOf, orthonormalise, rejectFrom } from '../core/complex-matrix'
import { chiSquareLimit } from '../core/kernels/shared'
import { entryNoise, type Observation, type Part } from './observation'

/** Receivers' filters differ by about this much in phase across a band, so a smaller difference is no other source. */
const RIPPLE_RAD = toRadians(3)
/** However faint a signal is, no more than this share of it may lie elsewhere. */
const WORST_MISS = 0.25

/** Whether the sources of `other` could have made the strongest component of `part`. This needs no geometry. */
function liesWithin(part: Part, other: Part): boolean {
  const [vector] = part.components
  const energy = energyOf(vector)
  const miss = energyOf(rejectFrom(vector, orthonormalise(other.components)))
  const noise = entryNoise(part) + (entryNoise(other) * energy) / Math.min(...other.components.map(energyOf))
  const byChance = (noise * chiSquareLimit(vector.length - 2 * other.components.length, 3.5)) / 2
  return miss < Math.min(WORST_MISS * energy, byChance + RIPPLE_RAD ** 2 * energy)
}

export const sharesSource = (a: Observation, b: Observation, steeringHz: number): boolean =>
  a.parts.some((one) =>
    b.parts.some(
      (other) =>
        Math.abs(one.audioHz - other.audioHz) < steeringHz && (liesWithin(one, other) || liesWithin(other, one)),
    ),
  )

/** Joins observations that share a source, or that `isInseparable` says belong together. The earlier one leads. */
export function joinBySource<One extends Observation>(
  observations: One[],
  steeringHz: number,
  isInseparable: (a: One, b: One) => boolean = () => false,
): One[] {
  if (observations.length < 2) return observations
  let groups: One[][] = []
  for (const next of observations) {
    const [first, ...others] = groups.filter((group) =>
      group.some((one) => isInseparable(one, next) || sharesSource(one, next, steeringHz)),
    )
    groups = groups.filter((group) => !others.includes(group))
    if (first) first.push(...others.flat(), next)
    else groups.push([next])
  }
  return groups.map((group) => ({ ...group[0], parts: group.flatMap(({ parts }) => parts) }))
}
