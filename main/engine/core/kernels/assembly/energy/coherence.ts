// A signal is whatever the inputs share. That needs no noise floor, so it holds for a signal that fills the band, for
// coloured noise and for unequal gains.
import { chiSquareSigmas, redundancyOf } from '../../shared'
import { along } from '../complex'
import { Doubles, take, workFrom, zeros } from '../scratch'
import { edgeOf, piecesOf, powerOf, sumBins, triangleBytes } from './bins'

/** `FALSE_ALARM_RATE` shared among about a thousand runs is six deviations; the tail is a little heavier than χ²'s. */
const SURE_SIGMAS = 6.3
/** Enough to add a run to a signal that is sure. Noise does this in one run of a thousand, and then costs little. */
const LIKELY_SIGMAS = 3.1
/** Real noise is never quite white within a bin, which makes chance coherence this much greater. */
const CHANCE_MARGIN = 1.1
/** A bin with less weight than this, beside the best, adds next to nothing and would join separate signals. */
const LEAST_WEIGHT = 0.1
/** The taper gives a bin about a fifth of its neighbour's power, which is half of its own at this ratio. */
const LEVEL_RATIO = 2.5

/**
 * Writes how many frames really count in each bin. Noise that is loud on every input at once coheres by chance as if
 * only its loud frames were there, and Σ|xᵢ|²·|xⱼ|², which is `mixed`, measures just that. Beside a much louder bin, as
 * at a filter's edge, a bin mostly repeats that one.
 */
export function countFrames(
  matrices: usize,
  inputs: i32,
  size: i32,
  cells: Doubles,
  power: Doubles,
  mixed: Doubles,
  leastPower: f64,
  out: Doubles,
): void {
  for (let bin = 0; bin < size; bin++, matrices += triangleBytes(inputs)) {
    let own: f64 = 0
    for (let i = 0; i < inputs; i++) own += powerOf(matrices, i) * powerOf(matrices, i)
    const beside = max(bin > 0 ? power[bin - 1] : 0, bin + 1 < size ? power[bin + 1] : 0)
    const steepness = max(1, beside / power[bin] / LEVEL_RATIO)
    const frames = min(cells[bin], (power[bin] * power[bin] - own) / mixed[bin]) / steepness
    out[bin] = power[bin] > leastPower * inputs * cells[bin] && frames > 0 ? frames : 0
  }
}

/** Tests runs of bins, each bin with a weight. */
@unmanaged
class Test {
  matrices: usize
  inputs: i32
  frames: Doubles
  steering: i32
  total: usize
  /** In the run last tested: the share of an input's power that the others share. */
  share: f64

  /** In independent noise, 2·looks·coherence is χ² with two degrees of freedom for each pair. */
  sigmasOf(from: i32, to: i32, weights: Doubles): f64 {
    const pieces = piecesOf(to - from, this.steering)
    let chiSquare: f64 = 0
    let freedom: f64 = 0
    let excess: f64 = 0
    let tested: f64 = 0
    for (let piece = 1, bin = from; piece <= pieces; piece++) {
      const first = bin
      let count: f64 = 0
      let inverse: f64 = 0
      for (const end = edgeOf(from, to, piece, pieces); bin < end; bin++) {
        if (weights[bin] === 0) continue
        count++
        inverse += 1 / this.frames[bin]
      }
      const chance = (redundancyOf(count) * inverse) / (count * count)
      if (!(chance < 1)) continue
      sumBins(this.matrices, this.inputs, weights, first, bin, this.total)
      let coherence: f64 = 0
      let pairs: f64 = 0
      for (let i = 1, at = this.total + 16; i < this.inputs; i++, at += 16) {
        const own = powerOf(this.total, i)
        for (let j = 0; j < i; j++, at += 16) {
          const product = own * powerOf(this.total, j)
          if (!(product > 0)) continue
          coherence += along(v128.load(at), v128.load(at)) / product
          pairs++
        }
      }
      chiSquare += (2 * coherence) / (CHANCE_MARGIN * chance)
      freedom += 2 * pairs
      excess += (count * (coherence / max(1, pairs) - chance)) / (1 - chance)
      tested += count
    }
    // Neighbouring pieces of one bin share a quarter of their noise.
    const fresh = this.steering === 1 && tested > 1 ? 0.85 : 1
    this.share = Math.sqrt(excess / tested)
    return chiSquareSigmas(fresh * chiSquare, fresh * freedom)
  }
}

/** Gives each bin the share of the strongest run that it is in, at the least width at which any is likely. */
function claimBins(test: Test, left: Doubles, low: i32, high: i32, shares: Doubles, sigmas: Doubles): void {
  let unclaimed = 0
  for (let bin = low; bin < high; bin++) if (left[bin] !== 0) unclaimed++
  for (let width = 1; width < 2 * (high - low) && unclaimed > 0; width *= 2) {
    for (let from = low; from < high; from += (width + 1) >> 1) {
      const to = min(high, from + width)
      const found = test.sigmasOf(from, to, left)
      for (let bin = from; found > LIKELY_SIGMAS && bin < to; bin++) {
        if (left[bin] === 0 || found <= sigmas[bin]) continue
        shares[bin] = test.share
        sigmas[bin] = found
      }
    }
    for (let bin = low; bin < high; bin++) {
      if (left[bin] === 0 || sigmas[bin] === 0) continue
      left[bin] = 0
      unclaimed--
    }
  }
}

/**
 * Finds the bins from `low` up to `high` in which the inputs cohere, trying single bins first and then ever wider runs
 * of those left. Within `steering` bins the matrices add, and beyond that their evidence does. It writes to three runs
 * of zeros, and returns how far the whole band together stands above chance.
 */
export function findCoherence(
  matrices: usize,
  inputs: i32,
  power: Doubles,
  frames: Doubles,
  low: i32,
  high: i32,
  steering: i32,
  weights: Doubles,
  signalPower: Doubles,
  isSure: Doubles,
  work: usize,
): f64 {
  workFrom(work)
  const test = changetype<Test>(take(offsetof<Test>()))
  test.matrices = matrices
  test.inputs = inputs
  test.frames = frames
  test.steering = steering
  test.total = take(triangleBytes(inputs))
  const all = zeros(high)
  const left = zeros(high)
  const shares = zeros(high)
  const sigmas = zeros(high)
  for (let bin = low; bin < high; bin++) {
    // Every bin has the same say, however loud.
    all[bin] = frames[bin] > 0 ? 1 / power[bin] : 0
    left[bin] = all[bin]
  }
  claimBins(test, left, low, high, shares, sigmas)
  let best: f64 = 0
  for (let bin = low; bin < high; bin++) {
    weights[bin] = (inputs * shares[bin]) / (1 + (inputs - 1) * shares[bin])
    signalPower[bin] = shares[bin] * power[bin]
    if (sigmas[bin] > SURE_SIGMAS) best = max(best, weights[bin])
  }
  for (let to = low; to < high; to++) {
    const from = to
    let highest: f64 = 0
    while (to < high && weights[to] > 0 && !(weights[to] < LEAST_WEIGHT * best)) highest = max(highest, sigmas[to++])
    if (to > from && (highest > SURE_SIGMAS || test.sigmasOf(from, to, all) > SURE_SIGMAS))
      for (let bin = from; bin < to; bin++) isSure[bin] = 1
  }
  return test.sigmasOf(low, high, all)
}
