import { LOOKS_PER_INPUT, REDUNDANCY, ROUNDING } from '../../shared'
import { along } from '../complex'
import { unpredictedShares } from '../hermitian'
import { medianOf } from '../median'
import { Doubles, doublesAt, take, workFrom, zeros } from '../scratch'
import { edgeOf, piecesOf, powerOf, sumBins, triangleBytes } from './bins'

/** Their median is then good to a tenth of one's own error, and passes over a hum on one input. */
const MOST_RUNS = 16
/** A signal biases the estimate a little, so only runs nearly as free of it as the best are used. */
const QUIET_SHARE = 0.6

/** With few looks: the share of each input's power that no one other can predict. */
function unpairedShares(triangle: usize, inputs: i32, out: Doubles): void {
  for (let i = 0, at = triangle; i < inputs; i++, at += 16) {
    out[i] = 1
    for (let j = 0; j < i; j++, at += 16) {
      const shared = along(v128.load(at), v128.load(at)) / (powerOf(triangle, i) * powerOf(triangle, j))
      if (!(shared > 0)) continue
      out[i] = max(ROUNDING, min(out[i], 1 - shared))
      out[j] = max(ROUNDING, min(out[j], 1 - shared))
    }
  }
}

/** Writes each input's noise over their geometric mean. Returns the mean share of an input's power that is noise. */
function levelIn(triangle: usize, inputs: i32, looks: f64, shares: Doubles, work: usize, ratios: Doubles): f64 {
  for (let i = 0; i < inputs; i++) ratios[i] = powerOf(triangle, i)
  if (looks >= LOOKS_PER_INPUT * inputs) unpredictedShares(triangle, inputs, work, shares)
  else unpairedShares(triangle, inputs, shares)
  let logs: f64 = 0
  let live: f64 = 0
  let total: f64 = 0
  for (let i = 0; i < inputs; i++) {
    total += shares[i]
    ratios[i] = ratios[i] * shares[i]
    if (!(ratios[i] > 0)) continue
    logs += Math.log(ratios[i])
    live++
  }
  const typical = Math.exp(logs / live)
  for (let i = 0; i < inputs; i++) ratios[i] = ratios[i] > 0 ? ratios[i] / typical : 0
  return total / inputs
}

/**
 * The gain that makes each input's noise as strong as the others'; 0 for digital silence. Noise is what an input does
 * not share, as in factor analysis, so this needs no empty stretch of the band.
 */
export function whiteningGains(
  matrices: usize,
  inputs: i32,
  cells: Doubles,
  low: i32,
  high: i32,
  steering: i32,
  work: usize,
): Doubles {
  workFrom(work)
  const triangle = take(triangleBytes(inputs))
  const ones = zeros(high)
  for (let bin = low; bin < high; bin++) ones[bin] = 1
  const ratios = zeros(MOST_RUNS * inputs)
  const noiseShares = zeros(MOST_RUNS)
  const shares = zeros(inputs)
  const spare = take(inputs << 4)
  const pieces = piecesOf(high - low, max(1, min(steering, piecesOf(high - low, MOST_RUNS))))
  let runs = 0
  let quietest: f64 = 0
  for (let piece = 0; piece < pieces; piece += piecesOf(pieces, MOST_RUNS), runs++) {
    const from = edgeOf(low, high, piece, pieces)
    const to = edgeOf(low, high, piece + 1, pieces)
    let looks: f64 = 0
    for (let bin = from; bin < to; bin++) looks += cells[bin] / REDUNDANCY
    sumBins(matrices, inputs, ones, from, to, triangle)
    noiseShares[runs] = levelIn(triangle, inputs, looks, shares, spare, doublesAt(ratios.addressOf(runs * inputs)))
    quietest = max(quietest, noiseShares[runs])
  }
  const quiet = zeros(MOST_RUNS + 1)
  const gains = zeros(inputs)
  for (let i = 0; i < inputs; i++) {
    let count = 0
    for (let run = 0; run < runs; run++)
      if (noiseShares[run] >= QUIET_SHARE * quietest) quiet[count++] = ratios[run * inputs + i]
    const median = medianOf(quiet, count)
    if (median > 0) gains[i] = 1 / Math.sqrt(median)
  }
  return gains
}
