import { entryAt, ROUNDING, unpredictedShares } from '../../core/hermitian'
import { mean, median } from '../../core/statistics'
import { REDUNDANCY } from '../../signal/cells'
import { type Bins, briefSum, diagonalOf, type Run, splitRun } from './bins'

/** Their median is then good to a tenth of one's own error, and passes over a hum on one input. */
const MOST_RUNS = 16
/** A signal biases the estimate a little, so only runs nearly as free of it as the best are used. */
const QUIET_SHARE = 0.6
/** With fewer looks than this for each input, a covariance's inverse is mostly chance. */
export const LOOKS_PER_INPUT = 3

/** The share of each input's power that the others cannot predict: all together, or with few looks, any one. */
function ownShares(triangle: Float64Array, power: number[], looks: number): number[] {
  if (looks >= LOOKS_PER_INPUT * power.length) return unpredictedShares(triangle, power.length)
  const shares = power.map(() => 1)
  for (let i = 1; i < power.length; i++) {
    for (let j = 0; j < i; j++) {
      const shared = (triangle[entryAt(i, j)] ** 2 + triangle[entryAt(i, j) + 1] ** 2) / (power[i] * power[j]) || 0
      shares[i] = Math.min(shares[i], 1 - shared)
      shares[j] = Math.min(shares[j], 1 - shared)
    }
  }
  return shares.map((share) => Math.max(ROUNDING, share))
}

interface Level {
  /** Each input's noise over their geometric mean. */
  ratios: number[]
  /** The mean share of an input's power that is noise. */
  share: number
}

function levelIn(bins: Bins, run: Run): Level {
  const triangle = briefSum(bins, run)
  const ratios = diagonalOf(triangle, bins.inputs)
  let cells = 0
  for (let bin = run.from; bin < run.to; bin++) cells += bins.cells[bin]
  const shares = ownShares(triangle, ratios, cells / REDUNDANCY)
  let logs = 0
  let live = 0
  for (let i = 0; i < ratios.length; i++) {
    ratios[i] *= shares[i]
    if (!(ratios[i] > 0)) continue
    logs += Math.log(ratios[i])
    live++
  }
  const typical = Math.exp(logs / live)
  for (let i = 0; i < ratios.length; i++) ratios[i] = ratios[i] / typical || 0
  return { ratios, share: mean(shares) }
}

/**
 * The gain that makes each input's noise as strong as the others'; 0 for digital silence. Noise is what an input does
 * not share, as in factor analysis, so this needs no empty stretch of the band.
 */
export function whiteningGains(bins: Bins, searched: Run, steering: number): number[] {
  const runs = splitRun(searched, Math.min(steering, Math.ceil((searched.to - searched.from) / MOST_RUNS)))
  const levels: Level[] = []
  for (let k = 0; k < runs.length; k += Math.ceil(runs.length / MOST_RUNS)) levels.push(levelIn(bins, runs[k]))
  const quietest = Math.max(...levels.map(({ share }) => share))
  const quiet = levels.filter(({ share }) => share >= QUIET_SHARE * quietest)
  return Array.from({ length: bins.inputs }, (_, i) => {
    const level = median(quiet.map(({ ratios }) => ratios[i]))
    return level && level ** -0.5
  })
}
