import { DYNAMIC_RANGE, REDUNDANCY, ROUNDING, redundancyOf } from '../../shared'
import { putScaled } from '../complex'
import { eigenvalues, eigenvector, eigenWorkBytes } from '../hermitian'
import { Doubles, doublesAt, take, workFrom, zeros } from '../scratch'
import { edgeOf, piecesOf, sumBins, triangleBytes } from './bins'

/** The inputs' noise is known to about 1 dB, and less where the signal is weak. Less than that is no source. */
const NOISE_ERROR = 0.3
const NOISE_ERROR_OF_SIGNAL = 0.1
/** One more than the most sources. */
const MOST_KEPT = 9
/** The matrices were summed in single precision, so eigenvalues this close to their own have lost nothing. */
const PRECISION = ROUNDING / 1000
/** A part is its centre in bins, its looks, its energy ratio, its noise and its number of components, and then those. */
const HEAD_VALUES = 5

/**
 * How many eigenvalues stand clear of the rest. Noise alone reaches (√looks + √inputs)² (Marchenko and Pastur), and
 * one more under each root allows for chance in both that and the mean of the rest.
 */
function rankOf(values: Doubles, count: i32, looks: f64): i32 {
  let below: f64 = 0
  for (let k = count - 2; k > 0; k--) {
    const rest = (count - k - 1) as f64
    below += values[k + 1]
    const low = Math.sqrt(max(0, looks - k)) - 1 / Math.sqrt(rest)
    const root = (Math.sqrt(looks) + Math.sqrt(rest + 1) + 1) / low
    if (low > 0 && values[k] > (root * root * below) / rest) return k + 1
  }
  return 1
}

/**
 * Cuts a run of bins into pieces of at most `most`, and makes a part of each that holds more than noise would. See
 * `Weighing` for `weights` to `gains`; `noises` counts only with `hasNoises`. `steeringBins` is the width that one steering vector
 * serves. The result is its own number of doubles, and then the parts.
 */
export function measureParts(
  matrices: usize,
  inputs: i32,
  cells: Doubles,
  weights: Doubles,
  signal: Doubles,
  noises: Doubles,
  hasNoises: bool,
  gains: Doubles,
  low: i32,
  high: i32,
  most: i32,
  steeringBins: f64,
  leastKept: i32,
  work: usize,
): Doubles {
  workFrom(work)
  let live = 0
  for (let i = 0; i < inputs; i++) if (gains[i] > 0) live++
  // A large array resolves much of the sky, and with too few components kept, any of it would pass for a point.
  const kept = max(leastKept, min(MOST_KEPT, live / 3))
  const pieces = piecesOf(high - low, most)
  const triangle = take(triangleBytes(inputs))
  const spare = take(eigenWorkBytes(inputs))
  const values = zeros(inputs)
  const out = doublesAt(take((1 + pieces * (HEAD_VALUES + 2 * kept * inputs)) << 3))
  let end = 1
  for (let piece = 0; piece < pieces; piece++) {
    const from = edgeOf(low, high, piece, pieces)
    const to = edgeOf(low, high, piece + 1, pieces)
    // Sums over the bins of the signal or the cells, times the weight w or its square.
    let allSignal: f64 = 0
    let wSignal: f64 = 0
    let wwSignal: f64 = 0
    let wSignalBin: f64 = 0
    let wCells: f64 = 0
    let wwCells: f64 = 0
    let wNoise: f64 = 0
    for (let bin = from; bin < to; bin++) {
      const weight = weights[bin]
      allSignal += signal[bin]
      wSignal += weight * signal[bin]
      wwSignal += weight * weight * signal[bin]
      wSignalBin += weight * signal[bin] * bin
      wCells += weight * cells[bin]
      wwCells += weight * weight * cells[bin]
      if (hasNoises) wNoise += weight * cells[bin] * noises[bin]
    }
    // On this scale, the products of signal and noise are as large as if every weight were 1.
    const unit = wwSignal / wSignal
    const noiseLooks = wCells / unit / REDUNDANCY
    const looks = wwCells / (unit * unit) / REDUNDANCY
    if (!(looks > 0) || live === 0) continue

    sumBins(matrices, inputs, weights, from, to, triangle)
    eigenvalues(triangle, inputs, gains, PRECISION, spare, values)
    for (let k = 0; k < live; k++) values[k] = values[k] / (unit * REDUNDANCY)
    const freedom = (((noiseLooks * noiseLooks) / looks) * REDUNDANCY) / redundancyOf(to - from)
    const rank = rankOf(values, live, freedom)
    let rest: f64 = 0
    for (let k = rank; k < live; k++) rest += values[k]
    // Each component takes one look's noise with it.
    const measured = hasNoises ? wNoise / wCells : rest / (live - rank) / noiseLooks / max(0.25, 1 - rank / freedom)
    const noise = max(measured, (ROUNDING * values[0]) / live / noiseLooks)
    const strongest = values[0] / noise - noiseLooks
    if (!(strongest > 0)) continue

    // Across a part wider than it should be, one source's own steering vector turns enough to make a second component.
    const widths = max(1, (to - from) / steeringBins)
    const least = max(
      DYNAMIC_RANGE * widths * widths * strongest,
      min(NOISE_ERROR * noiseLooks, NOISE_ERROR_OF_SIGNAL * strongest),
    )
    const head = end
    end += HEAD_VALUES
    let count = 0
    for (; count < min(rank, kept); count++, end += 2 * inputs) {
      const energy = values[count] / noise - noiseLooks
      if (count > 0 && !(energy > least)) break
      const component = out.addressOf(end)
      eigenvector(triangle, inputs, spare, count, component)
      putScaled(component, Math.sqrt(energy), inputs << 4, component)
    }
    out[head] = wSignalBin / wSignal
    out[head + 1] = looks
    out[head + 2] = (allSignal * unit) / wSignal
    out[head + 3] = noise
    out[head + 4] = count
  }
  out[0] = end
  return out
}
