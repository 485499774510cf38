// Where a source's energy lies, along time or frequency.
import { sum } from '../../core/statistics'

/** Energy in consecutive steps from `first`, each with the variance that noise gives it. */
export interface Profile {
  first: number
  energy: Float64Array
  variance: Float64Array
}

export const emptyProfile = (first: number, end: number): Profile => ({
  first,
  energy: new Float64Array(end - first),
  variance: new Float64Array(end - first),
})

export function addProfiles(a: Profile, b: Profile): Profile {
  const endOf = ({ first, energy }: Profile): number => first + energy.length
  const total = emptyProfile(Math.min(a.first, b.first), Math.max(endOf(a), endOf(b)))
  for (const { first, energy, variance } of [a, b]) {
    energy.forEach((value, k) => {
      total.energy[first - total.first + k] += value
      total.variance[first - total.first + k] += variance[k]
    })
  }
  return total
}

/** The occupied bandwidth of ITU-R SM.328 leaves this share of the energy on each side. */
const OUTER_SHARE = 0.005
const NOISE_SIGMAS = 2.5

/** The steps that are left when ends are cut off that hold next to nothing, or no more than noise could. */
export function occupied({ first, energy, variance }: Profile): [from: number, to: number] {
  const total = sum(energy)
  const cut = (at: (k: number) => number): number => {
    let [held, noise, count] = [0, 0, 0]
    for (let k = 0; k < energy.length - 1; k++) {
      held += energy[at(k)]
      noise += variance[at(k)]
      if (held > total / 4) break
      if (held <= Math.max(OUTER_SHARE * total, NOISE_SIGMAS * Math.sqrt(noise))) count = k + 1
    }
    return count
  }
  const from = cut((k) => k)
  return [first + from, first + Math.max(from + 1, energy.length - cut((k) => energy.length - 1 - k))]
}
