import { inverseDiagonal } from '../../core/complex-matrix'
import { mean, median, sum } from '../../core/statistics'
import { REDUNDANCY } from '../../signal/cells'
import { type Bins, columnsOf, diagonalOf, type Run, splitRun, sumBins } from './bins'

/** Their median is then good to a tenth of one's own error, and passes over a hum on one input. */
const MOST_RUNS = 16
/** A signal biases the estimate a little, so only runs nearly as free of it as the best are used. */
const QUIET_SHARE = 0.6
/** With fewer looks than this for each input, a covariance's inverse is mostly chance. */
export const LOOKS_PER_INPUT = 3
/** Sums in single precision leave this share of a loud input's power unexplained. */
export const ROUNDING = 1e-6

/** The share of each input's power that the others cannot predict, from their coherence. */
function ownShares(coherence: Float64Array[], looks: number): number[] {
  coherence.forEach((column, i) => {
    column[2 * i] = 1 + ROUNDING
  })
  if (looks >= LOOKS_PER_INPUT * coherence.length) return inverseDiagonal(coherence).map((entry) => 1 / entry)
  return coherence.map((column, j) => {
    const shared = coherence.map((_, i) => (i === j ? 0 : column[2 * i] ** 2 + column[2 * i + 1] ** 2))
    return Math.max(ROUNDING, 1 - Math.max(...shared))
  })
}

/**
 * The gain that makes each input's noise as strong as the others'; 0 for digital silence. Noise is what an input does
 * not share, as in factor analysis, so this needs no empty stretch of the band.
 */
export function whiteningGains(bins: Bins, searched: Run, steering: number): number[] {
  const runs = splitRun(searched, Math.min(steering, Math.ceil((searched.to - searched.from) / MOST_RUNS)))
  const levels = runs
    .filter((_, k) => k % Math.ceil(runs.length / MOST_RUNS) === 0)
    .map((run) => {
      const triangle = sumBins(bins, run)
      const power = diagonalOf(triangle, bins.inputs)
      const coherence = columnsOf(
        triangle,
        power.map((value) => value && value ** -0.5),
      )
      const shares = ownShares(coherence, sum(bins.cells.subarray(run.from, run.to)) / REDUNDANCY)
      const noise = power.map((value, i) => value * shares[i])
      const typical = Math.exp(mean(noise.filter((value) => value > 0).map(Math.log)))
      return { ratios: noise.map((value) => value / typical || 0), share: mean(shares) }
    })
  const quietest = Math.max(...levels.map(({ share }) => share))
  const quiet = levels.filter(({ share }) => share >= QUIET_SHARE * quietest)
  return Array.from({ length: bins.inputs }, (_, i) => {
    const level = median(quiet.map(({ ratios }) => ratios[i]))
    return level && level ** -0.5
  })
}
