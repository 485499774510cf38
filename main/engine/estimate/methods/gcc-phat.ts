import { withRecycledPhasors } from '../../core/phasors'
import type { Estimator, Weighting } from '../estimator'
import { type Reception, receive } from '../snapshots'
import { fitOneSource, fitSources } from '../sources'
import { levelled, mayLevel } from './levelled'

/** The size of a pair's weighted cross spectrum, from the magnitude γ of its coherence and its power over the noise. */
const SIZES: Record<Weighting, (coherence: number, power: number) => number> = {
  // Knapp and Carter (1976) for these three.
  phat: () => 1,
  roth: (coherence) => coherence,
  ml: (coherence) => coherence ** 2 / (1 - coherence ** 2),
  // Partial whitening, held back where the coherence is poor (after Shen and Liu, 2009, with ρ = 0.75).
  'rho-cpsp': (coherence, power) => coherence ** 2 * power ** 0.25,
}

/** The weights that give each frequency of `weighed` its size, the largest being 1. */
function weightsFor({ snapshots, count }: Reception, weighed: Reception, weighting: Weighting): number[] {
  const weights = snapshots.map(({ energy, totalEnergy, noise }, p) => {
    const coherence = energy / (totalEnergy + count * noise)
    return SIZES[weighting](coherence, energy / noise) / weighed.snapshots[p].energy
  })
  const largest = Math.max(...weights)
  return weights.map((weight) => weight / largest)
}

/**
 * Generalised cross-correlation of every pair, summed at the lags that each direction implies (SRP; DiBiase, 2000).
 * Several sources must keep their sizes across the elements to be parted, so then all pairs are whitened alike.
 */
export const gccPhat: Estimator = {
  id: 'gcc-phat',
  name: 'GCC-PHAT',
  advice: 'The usual method for speech. Gives every frequency that holds a signal the same say.',
  separates: true,
  isWeighted: true,
  locate: (observation, manifold, { sources, weighting }) =>
    withRecycledPhasors(() => {
      const reception = receive(manifold, observation)
      const fitted = fitSources(reception, sources, { weights: weightsFor(reception, reception, weighting) })
      if (!mayLevel(reception, fitted)) return fitted.bearings
      const phases = levelled(reception)
      return fitOneSource(phases, { weights: weightsFor(reception, phases, weighting) }).bearings
    }),
}
