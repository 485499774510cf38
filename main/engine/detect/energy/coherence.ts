// A signal is whatever the inputs share. That needs no noise floor, so it holds for a signal that fills the band, for
// coloured noise and for unequal gains.

import { entryAt } from '../../core/hermitian'
import { chiSquareSigmas } from '../../core/statistics'
import { redundancyOf } from '../../signal/cells'
import { type Bins, briefSum, type Run, runsOf, splitRun } from './bins'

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

/** The mean squared coherence of the pairs that have any power. */
function meanCoherence(triangle: Float64Array, inputs: number): { mean: number; pairs: number } {
  let total = 0
  let pairs = 0
  for (let i = 1; i < inputs; i++) {
    for (let j = 0; j < i; j++) {
      const product = triangle[entryAt(i, i)] * triangle[entryAt(j, j)]
      if (!(product > 0)) continue
      total += (triangle[entryAt(i, j)] ** 2 + triangle[entryAt(i, j) + 1] ** 2) / product
      pairs++
    }
  }
  return { mean: total / (pairs || 1), pairs }
}

/**
 * Finds the bins in which the inputs cohere, trying single bins first and then ever wider runs of those left. Within
 * `steering` bins the matrices add, and beyond that their evidence does. `frames` is how many frames really count in
 * each bin, and 0 for a bin that takes no part.
 */
export function findCoherence(bins: Bins, frames: Float64Array, searched: Run, steering: number): Coherence {
  const { inputs, size } = bins
  // Every bin has the same say, however loud.
  const all = frames.map((count, bin) => (count > 0 ? 1 / bins.power[bin] : 0))
  const left = all.slice()

  /** In independent noise, 2·looks·coherence is χ² with two degrees of freedom for each pair. */
  const test = (run: Run, among: Float64Array): { sigmas: number; share: number } => {
    let chiSquare = 0
    let freedom = 0
    let excess = 0
    let tested = 0
    for (const piece of splitRun(run, steering)) {
      let count = 0
      let inverse = 0
      for (let bin = piece.from; bin < piece.to; bin++) {
        if (among[bin] === 0) continue
        count++
        inverse += 1 / frames[bin]
      }
      const chance = (redundancyOf(count) * inverse) / count ** 2
      if (!(chance < 1)) continue
      const { mean, pairs } = meanCoherence(briefSum(bins, piece, among), inputs)
      chiSquare += (2 * pairs * mean) / (CHANCE_MARGIN * chance)
      freedom += 2 * pairs
      excess += (count * (mean - chance)) / (1 - chance)
      tested += count
    }
    // Neighbouring pieces of one bin share a quarter of their noise.
    const fresh = steering === 1 && tested > 1 ? 0.85 : 1
    return { sigmas: chiSquareSigmas(fresh * chiSquare, fresh * freedom), share: Math.sqrt(excess / tested) }
  }

  const shares = new Float64Array(size)
  const isSure = new Uint8Array(size)
  const isLeft = ({ from, to }: Run): boolean => {
    for (let bin = from; bin < to; bin++) if (left[bin] !== 0) return true
    return false
  }
  for (let width = 1; width < 2 * (searched.to - searched.from) && isLeft(searched); width *= 2) {
    const found = []
    for (let from = searched.from; from < searched.to; from += Math.ceil(width / 2)) {
      const run = { from, to: Math.min(searched.to, from + width) }
      if (!isLeft(run)) continue
      const { sigmas, share } = test(run, left)
      if (sigmas > LIKELY_SIGMAS) found.push({ from, to: run.to, sigmas, share })
    }
    for (const { from, to, sigmas, share } of found.sort((a, b) => b.sigmas - a.sigmas)) {
      for (let bin = from; bin < to; bin++) {
        if (left[bin] === 0) continue
        shares[bin] = share
        isSure[bin] = Number(sigmas > SURE_SIGMAS)
        left[bin] = 0
      }
    }
  }

  const weights = shares.map((share) => (inputs * share) / (1 + (inputs - 1) * share))
  const best = Math.max(0, ...weights.filter((_, bin) => isSure[bin]))
  const runs = runsOf(weights.map((weight) => (weight < LEAST_WEIGHT * best ? 0 : weight)))
  const signals = runs.filter(
    (run) => isSure.subarray(run.from, run.to).includes(1) || test(run, all).sigmas > SURE_SIGMAS,
  )
  return { weights, shares, signals, sigmas: test(searched, all).sigmas }
}
