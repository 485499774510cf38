// Noise from one place, such as a power supply. It is learnt beside the tone in frequency, and the array nulls it.
import { combine, energyOf, hermitianEigen, orthonormalise } from '../../core/complex-matrix'
import { inner, type Phasors, scaled } from '../../core/phasors'
import { argMax, mean, median, sum } from '../../core/statistics'
import { REDUNDANCY, withCells } from '../../signal/cells'
import { hzToBin } from '../../signal/spectrum'
import type { SignalWindow } from '../../signal/window'
import { piecesOfSamples } from '../../signal/window'
import { type Bins, columnsOf, diagonalOf, emptyBins, type Run, runOf, steeringBins, sumBins } from '../energy/bins'
import { whiteningGains } from '../energy/input-noise'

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
/** A bin with this many times the usual power holds another signal. */
const BUSY_RATIO = 2

const apply = (columns: Phasors[], unit: Phasors): number => inner(unit, combine(columns, unit))[0]

/** The inputs' gains, which are taken as equal if chance explains their differences. */
function gainsOf(window: SignalWindow, bins: Bins, passed: Run): number[] {
  const gains = whiteningGains(bins, passed, steeringBins(window, bins))
  const live = gains.filter(Boolean)
  const chance = 3.5 / Math.sqrt(sum(bins.cells.subarray(passed.from, passed.to)) / REDUNDANCY / 2)
  const typical = median(live)
  return live.every((gain) => Math.abs(2 * Math.log(gain / typical)) < chance) ? gains.map((gain) => gain && 1) : gains
}

/** The covariance of a window in each bin, and the noise that it shows beside any frequency. */
export function surveyNoise(window: SignalWindow) {
  const { plan, samples } = window
  const bins = emptyBins(window, BINS)
  for (const piece of piecesOfSamples(plan, samples)) {
    withCells(piece, BINS, (cells) => {
      cells.addCovariance(bins.matrices)
      bins.cells.fill(bins.cells[0] + cells.frames)
    })
  }
  const [frames] = bins.cells
  const passed = runOf(bins, [-plan.passHz, plan.passHz])
  const gains = gainsOf(window, bins, passed)
  const inputs = gains.filter(Boolean).length
  const triangles = Array.from({ length: BINS }, (_, bin) => sumBins(bins, { from: bin, to: bin + 1 }))
  const columns = triangles.map((triangle) => columnsOf(triangle, gains))
  const traces = triangles.map((one) => sum(diagonalOf(one, bins.inputs).map((power, i) => power * gains[i] ** 2)))
  const binOf = (offsetHz: number): number => Math.round(hzToBin(offsetHz, BINS, plan.rateHz))

  function besideBin(bin: number, offsetHz: number): LocalNoise | undefined {
    const sides = [-1, 1]
      .map((sign) => Array.from({ length: BESIDE[1] - BESIDE[0] + 1 }, (_, k) => bin + sign * (BESIDE[0] + k)))
      .map((side) => side.filter((one) => one > passed.from && one < passed.to - 1))
      .filter((side) => side.length > 0)
    const usual = median(sides.flat().map((one) => traces[one]))
    const weights = traces.map((trace, one) => Number(sides.flat().includes(one) && trace <= BUSY_RATIO * usual))
    const cells = frames * sum(weights)
    const looks = cells / REDUNDANCY
    if (!(looks > 2 * inputs)) return undefined
    const { values, vectors } = hermitianEigen(
      columnsOf(sumBins(bins, { from: 0, to: BINS }, weights), gains),
      inputs - 1,
    )
    // The eigenvalues of noise alone spread by this much (Marchenko and Pastur).
    const spread = (1 + Math.sqrt(inputs / looks)) ** 2
    const floorBelow = (count: number): number => mean(values.slice(count, inputs)) / cells
    let rank = 0
    for (let k = 0; k < vectors.length; k++)
      if (values[k] / cells > LEAST_RATIO * spread * floorBelow(k + 1)) rank = k + 1
    const floor = Math.max(floorBelow(rank), window.leastPower * Math.min(...gains.filter(Boolean)) ** 2)
    // A signal on one side, or in a few bins, is not under the tone.
    const interferers = vectors.slice(0, rank).flatMap((unit, k) => {
      const levels = sides.map((side) => median(side.map((one) => apply(columns[one], unit))) / frames)
      return Math.min(...levels) > LEAST_RATIO * floor
        ? [scaled(unit, () => Math.sqrt(values[k] / cells / floor - 1))]
        : []
    })
    if (interferers.length === 0) return undefined
    return { offsetHz, gains: gains.map((gain) => gain / Math.sqrt(floor)), interferers, looks }
  }

  return {
    isNear: (noise: LocalNoise, offsetHz: number): boolean =>
      Math.abs(binOf(noise.offsetHz) - binOf(offsetHz)) <= BESIDE[0],
    beside: (offsetHz: number) => besideBin(binOf(offsetHz), offsetHz),
    /** Where a tone most likely is: the bin with the most power outside the strongest direction of its neighbours. */
    likeliestHz(): number {
      const { from, to } = runOf(bins, window.band)
      const left = traces.slice(from, to).map((trace, k) => {
        const neighbours = [-BESIDE[0], BESIDE[0]].map((step) => columns[from + k + step]).filter(Boolean)
        // A covariance's strongest column, put through it once more, is nearly its first eigenvector.
        const units = orthonormalise(neighbours.map((one) => combine(one, one[argMax(one.map(energyOf))])))
        return trace - Math.max(...units.slice(0, 1).map((unit) => apply(columns[from + k], unit)))
      })
      return ((from + argMax(left)) / BINS - 0.5) * plan.rateHz
    },
  }
}
