// Noise from one place, such as a power supply. It is learnt beside the tone in frequency, and the array nulls it.
import { combine, energyOf, orthonormalise } from '../../core/complex-matrix'
import { covarianceEigen, entryAt, triangleLength, unpredictedShares } from '../../core/hermitian'
import { chiSquareLimit, LOOKS_PER_INPUT, REDUNDANCY, ROUNDING, redundancyOf } from '../../core/kernels/shared'
import { inner, type Phasors, powerAt, times } from '../../core/phasors'
import { argMax, mean, median, sum } from '../../core/statistics'
import { addCells, framingOf } from '../../signal/cells'
import { hzToBin } from '../../signal/spectrum'
import { piecesOfSamples, type SignalWindow } from '../../signal/window'
import { columnsOf, diagonalOf, emptyBins, runOf, sumBins } from '../energy/bins'

/** The noise beside one frequency. */
export interface LocalNoise {
  offsetHz: number
  /** They give each input's own noise unit power in a sample. */
  gains: number[]
  /** Orthogonal. With those gains, the noise's covariance is the identity plus Σ n·nᴴ over these. */
  interferers: Phasors[]
  /** How many independent values it rests on. */
  looks: number
}

/** The baseband is cut into so many bins: few enough for looks in each, and enough to tell a band from a hiss. */
const BINS = 32
/** The noise of a bin is learnt from this far to this far on either side. A tone reaches into the bins next to its own. */
const BESIDE = [2, 7]
/** Less than twice the inputs' own noise is not worth the aperture that a null costs. */
const LEAST_RATIO = 2
/** The noise must be in most of so many bins on each side. */
const NEAREST = 3
/** A bin whose power differs from theirs by more than this holds another signal, or lies beyond the noise. */
const ALIKE_RATIO = 2

const apply = (columns: Phasors[], unit: Phasors): number => inner(unit, combine(columns, unit))[0]

/** How many eigenvalues stand clear of the rest, which noise alone spreads by this much (Marchenko and Pastur). */
function rankOf(values: number[], looks: number): number {
  const spread = (1 + Math.sqrt(values.length / looks)) ** 2
  return (
    values.findLastIndex(
      (value, k) => k < values.length - 1 && value > LEAST_RATIO * spread * mean(values.slice(k + 1)),
    ) + 1
  )
}

/**
 * The gains that level the inputs' own noise: what the others cannot predict of each, less the share that they spend on
 * predicting the sources (factor analysis). They are taken as equal if chance explains their differences.
 */
function gainsOf(triangle: Float64Array, inputs: number, looks: number): number[] {
  const shares = unpredictedShares(triangle, inputs)
  const rough = diagonalOf(triangle, inputs).map((power, i) => power && (power * shares[i]) ** -0.5)
  const live = rough.filter(Boolean).length
  let gains = rough
  for (let round = 0; round < 2; round++) {
    const { values, vectors } = covarianceEigen(triangle, gains, live - 1)
    const rank = rankOf(values.slice(0, live), looks)
    const floor = mean(values.slice(rank, live))
    // With one noise eigenvalue left, any gains fit.
    if (live - rank < 2) break
    gains = rough.map((gain, i) => {
      const spent = sum(vectors.slice(0, rank).map((unit, k) => powerAt(unit, i) * (1 - floor / values[k])))
      return gain / Math.sqrt(Math.max(0.1, 1 - spent))
    })
  }
  const typical = median(gains.filter(Boolean))
  const areEqual = gains.every((gain) => !gain || Math.abs(Math.log(gain / typical)) < 3.5 / Math.sqrt(looks))
  return gains.map((gain) => (areEqual ? gain && 1 : gain / typical))
}

/** A tone makes up to four bins coherent. */
const FEWEST_COHERENT_BINS = 5

/** Whether the inputs share more in a bin than chance gives them. It is far cheaper than the eigenvalues. */
function isCoherent(triangle: Float64Array, inputs: number, looks: number): boolean {
  const powers = diagonalOf(triangle, inputs)
  let shared = 0
  for (let i = 0; i < inputs; i++)
    for (let j = 0; j < i; j++)
      shared += (triangle[entryAt(i, j)] ** 2 + triangle[entryAt(i, j) + 1] ** 2) / (powers[i] * powers[j]) || 0
  return 2 * looks * shared > chiSquareLimit(inputs * (inputs - 1), 3)
}

/** The covariance of a window in each bin, and the noise that it shows beside any frequency. */
export function surveyNoise(window: SignalWindow) {
  const { plan, samples } = window
  const bins = emptyBins(window, BINS)
  for (const piece of piecesOfSamples(plan, samples)) {
    const framing = framingOf(piece, BINS)
    addCells(framing, bins.matrices)
    bins.cells.fill(bins.cells[0] + framing.frames)
  }
  const [frames] = bins.cells
  const passed = runOf(bins, [-plan.passHz, plan.passHz])
  const stride = triangleLength(bins.inputs)
  const triangles = Array.from({ length: BINS }, (_, bin) => bins.matrices.subarray(bin * stride, (bin + 1) * stride))
  const coherent = triangles.filter((triangle) => isCoherent(triangle, bins.inputs, frames / redundancyOf(1)))
  const allLooks = (frames * (passed.to - passed.from)) / REDUNDANCY
  if (coherent.length < FEWEST_COHERENT_BINS || allLooks < LOOKS_PER_INPUT * bins.inputs) return undefined
  const gains = gainsOf(sumBins(bins, passed), bins.inputs, allLooks)
  const inputs = gains.filter(Boolean).length
  const columns = triangles.map((triangle) => columnsOf(triangle, gains))
  const traces = triangles.map((one) => sum(diagonalOf(one, bins.inputs).map((power, i) => power * gains[i] ** 2)))

  function beside(offsetHz: number): LocalNoise | undefined {
    const bin = Math.round(hzToBin(offsetHz, BINS, plan.rateHz))
    const sides = [-1, 1]
      .map((sign) => Array.from({ length: BESIDE[1] - BESIDE[0] + 1 }, (_, k) => bin + sign * (BESIDE[0] + k)))
      .map((side) => side.filter((one) => one > passed.from && one < passed.to - 1))
      .filter((side) => side.length > 0)
    const nearest = sides.map((side) => side.slice(0, NEAREST))
    const usual = median(nearest.flat().map((one) => traces[one]))
    const weights = traces.map((trace, one) =>
      Number(sides.flat().includes(one) && trace <= ALIKE_RATIO * usual && trace >= usual / ALIKE_RATIO),
    )
    const cells = frames * sum(weights)
    const looks = cells / REDUNDANCY
    if (!(looks > LOOKS_PER_INPUT * inputs)) return undefined
    const { values, vectors } = covarianceEigen(sumBins(bins, { from: 0, to: BINS }, weights), gains, inputs - 1)
    const rank = rankOf(values.slice(0, inputs), looks)
    const floor = Math.max(mean(values.slice(rank, inputs)) / cells, window.leastPower, (ROUNDING * values[0]) / cells)
    // A signal on one side, or in a few bins, is not under the tone.
    const interferers = vectors.slice(0, rank).flatMap((unit, k) => {
      const levels = nearest.map((side) => median(side.map((one) => apply(columns[one], unit))) / frames)
      return Math.min(...levels) > LEAST_RATIO * floor ? [times(unit, Math.sqrt(values[k] / cells / floor - 1))] : []
    })
    if (interferers.length === 0) return undefined
    return { offsetHz, gains: gains.map((gain) => gain / Math.sqrt(floor)), interferers, looks }
  }

  return {
    beside,
    /** Where a tone most likely is: the bin with the most power outside the strongest direction of its neighbours. */
    likeliestHz(): number {
      const { from, to } = runOf(bins, window.band)
      const left = traces.slice(from, to).map((trace, k) => {
        const neighbours = [-BESIDE[0], BESIDE[0]].map((step) => columns[from + k + step]).filter(Boolean)
        // A covariance's strongest column, put through it once more, is nearly its first eigenvector.
        const units = neighbours.flatMap((one) => orthonormalise([combine(one, one[argMax(one.map(energyOf))])]))
        return trace - Math.max(0, ...units.map((unit) => apply(columns[from + k], unit)))
      })
      return ((from + argMax(left)) / BINS - 0.5) * plan.rateHz
    },
  }
}
