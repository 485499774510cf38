// A signal is whatever the inputs share. That needs no noise floor, so it holds for a signal that fills the band, for
// coloured noise and for unequal gains.

import { triangleLength } from '../../core/hermitian'
import { allocate, doubles, doublesAt, kernels, putDoubles, withScratch } from '../../core/kernels/wasm'
import { chiSquareSigmas } from '../../core/statistics'
import { redundancyOf } from '../../signal/cells'
import { type Bins, type Run, runsOf } from './bins'

/** `FALSE_ALARM_RATE` shared among about a thousand runs is six deviations; the tail is a little heavier than χ²'s. */
const SURE_SIGMAS = 6.3
/** Enough to add a run to a signal that is sure. Noise does this in one run of a thousand, and then costs little. */
const LIKELY_SIGMAS = 3.1
/** Real noise is never quite white within a bin, which makes chance coherence this much greater. */
const CHANCE_MARGIN = 1.1
/** A bin with less weight than this, beside the best, adds next to nothing and would join separate signals. */
const LEAST_WEIGHT = 0.1

export interface Coherence {
  /** For each bin, the share of a snapshot along the signal that is signal (Wiener's weight); 0 where there is none. */
  weights: Float64Array
  /** For each bin, the share of an input's power that the others share. */
  shares: Float64Array
  signals: Run[]
  /** How far the whole band together stands above chance. */
  sigmas: number
}

interface Evidence {
  sigmas: number
  share: number
}

/** Tests of runs of bins, each bin with a weight. They live in the caller's scratch. */
function createTest({ inputs, matrices }: Bins, frames: Float64Array, steering: number) {
  const bytes = 8 * triangleLength(inputs)
  const address = putDoubles(matrices)
  const total = allocate(bytes)
  /** In independent noise, 2·looks·coherence is χ² with two degrees of freedom for each pair. */
  return (from: number, to: number, weightsAt: number): Evidence => {
    const all = doubles()
    const pieces = Math.ceil((to - from) / steering)
    let chiSquare = 0
    let freedom = 0
    let excess = 0
    let tested = 0
    for (let piece = 1, bin = from; piece <= pieces; piece++) {
      const first = bin
      let count = 0
      let inverse = 0
      for (const end = from + Math.round(((to - from) * piece) / pieces); bin < end; bin++) {
        if (all[weightsAt / 8 + bin] === 0) continue
        count++
        inverse += 1 / frames[bin]
      }
      const chance = (redundancyOf(count) * inverse) / (count * count)
      if (!(chance < 1)) continue
      kernels.sumBins(address + first * bytes, bytes, weightsAt + 8 * first, bin - first, total)
      const coherence = kernels.sumCoherences(total, inputs)
      const pairs = all[total / 8]
      chiSquare += (2 * coherence) / (CHANCE_MARGIN * chance)
      freedom += 2 * pairs
      excess += (count * (coherence / (pairs || 1) - chance)) / (1 - chance)
      tested += count
    }
    // Neighbouring pieces of one bin share a quarter of their noise.
    const fresh = steering === 1 && tested > 1 ? 0.85 : 1
    return { sigmas: chiSquareSigmas(fresh * chiSquare, fresh * freedom), share: Math.sqrt(excess / tested) }
  }
}

/** Gives each bin the share of the strongest run that it is in, at the least width at which any is likely. */
function claimBins(test: ReturnType<typeof createTest>, leftAt: number, size: number, searched: Run) {
  const left = doublesAt(leftAt, size)
  const shares = new Float64Array(size)
  const sigmas = new Float64Array(size)
  let unclaimed = 0
  for (let bin = searched.from; bin < searched.to; bin++) if (left[bin] !== 0) unclaimed++
  for (let width = 1; width < 2 * (searched.to - searched.from) && unclaimed > 0; width *= 2) {
    for (let from = searched.from; from < searched.to; from += Math.ceil(width / 2)) {
      const to = Math.min(searched.to, from + width)
      const found = test(from, to, leftAt)
      for (let bin = from; found.sigmas > LIKELY_SIGMAS && bin < to; bin++) {
        if (left[bin] === 0 || found.sigmas <= sigmas[bin]) continue
        shares[bin] = found.share
        sigmas[bin] = found.sigmas
      }
    }
    for (let bin = searched.from; bin < searched.to; bin++) {
      if (left[bin] === 0 || sigmas[bin] === 0) continue
      left[bin] = 0
      unclaimed--
    }
  }
  return { shares, sigmas }
}

/**
 * Finds the bins in which the inputs cohere, trying single bins first and then ever wider runs of those left. Within
 * `steering` bins the matrices add, and beyond that their evidence does. `frames` is how many frames really count in
 * each bin, and 0 for a bin that takes no part.
 */
export function findCoherence(bins: Bins, frames: Float64Array, searched: Run, steering: number): Coherence {
  const { inputs, size, power } = bins
  return withScratch(() => {
    const test = createTest(bins, frames, steering)
    const all = allocate(8 * size)
    const left = allocate(8 * size)
    const values = doubles()
    // Every bin has the same say, however loud.
    for (let bin = 0; bin < size; bin++)
      values[all / 8 + bin] = values[left / 8 + bin] = frames[bin] > 0 ? 1 / power[bin] : 0
    const { shares, sigmas } = claimBins(test, left, size, searched)
    const weights = new Float64Array(size)
    let best = 0
    for (let bin = searched.from; bin < searched.to; bin++) {
      weights[bin] = (inputs * shares[bin]) / (1 + (inputs - 1) * shares[bin])
      if (sigmas[bin] > SURE_SIGMAS) best = Math.max(best, weights[bin])
    }
    const signals = runsOf(weights, LEAST_WEIGHT * best).filter(
      ({ from, to }) =>
        sigmas.subarray(from, to).some((one) => one > SURE_SIGMAS) || test(from, to, all).sigmas > SURE_SIGMAS,
    )
    return { weights, shares, signals, sigmas: test(searched.from, searched.to, all).sigmas }
  })
}
