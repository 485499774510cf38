import { type Phasors, powerAt, scaled } from '../core/phasors'
import { sum } from '../core/statistics'
import { entryNoise, type Observation, type Part } from '../detect/observation'

/** Noise alone lifts one look's power this far above its mean once in a thousand times. */
const NOISE_REACH = 6
/** In amplitudes, chance opens a gap of about 0.8 between one look at an element and at the rest. This is three of those. */
const LEAST_GAP = 2.5

/**
 * Which elements hear the signal, from their powers in units of the noise, averaged over some looks. A dead one is at
 * the noise, and below the rest by more than chance.
 */
export function liveElements(power: number[], looks = 1): boolean[] {
  const total = sum(power)
  const gap = (value: number): number => Math.sqrt((total - value) / (power.length - 1)) - Math.sqrt(value)
  const chance = looks ** -0.5
  return power.map(
    (value) => value > 0 && (value > 1 + NOISE_REACH * chance || !(gap(value) > Math.max(LEAST_GAP * chance, 1))),
  )
}

function addPowers(totals: number[], z: Phasors, share: number): void {
  for (let i = 0; i < totals.length; i++) totals[i] += share * powerAt(z, i)
}

/** The mean power of each of the first elements in some parts, in units of the noise. */
export function elementPowers(parts: Part[], elements: number): number[] {
  const power = Array<number>(elements).fill(0)
  for (let p = 0; p < parts.length; p++) {
    const part = parts[p]
    const { components, interferers } = part
    const share = 1 / (entryNoise(part) * parts.length * components.length)
    // An element that hears the local noise is alive, even where that noise cancels the signal.
    const vectors = interferers ? components.concat(interferers) : components
    for (let k = 0; k < vectors.length; k++) addPowers(power, vectors[k], share)
  }
  return power
}

/** How much of its memory each window keeps: an element that comes back is used again within a few. */
const KEPT = 0.75

/**
 * Silences the elements that are dead over the latest windows together. One faint window cannot tell that from bad
 * luck, and the random phase would pass for a bearing. Call the result in time order.
 */
export function createDeadElementFilter(elements: number): (observations: Observation[]) => Observation[] {
  let totals = Array<number>(elements).fill(0)
  let [weights, squares] = [0, 0]
  return (observations) => {
    if (observations.length === 0) return observations
    const power = elementPowers(observations[0].parts, elements)
    totals = totals.map((total, i) => KEPT * total + power[i])
    weights = KEPT * weights + 1
    squares = KEPT ** 2 * squares + 1
    const live = liveElements(
      totals.map((total) => total / weights),
      weights ** 2 / squares,
    )
    if (live.every(Boolean)) return observations
    const silenced = (part: Part): Part => ({
      ...part,
      components: part.components.map((vector) => scaled(vector, (i) => Number(live[i] ?? true))),
    })
    return observations.map((one) => ({ ...one, parts: one.parts.map(silenced) }))
  }
}
