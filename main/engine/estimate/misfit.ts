import { energyOf } from '../core/complex-matrix'
import type { Flag } from '../core/flags'
import { chiSquareLimit, sum } from '../core/statistics'
import { type Mat3, scaleMatrix } from '../core/vector'
import { phaseInformation } from './bearing'
import { decoupledInformation } from './coupled'
import { marginalInformation } from './joint-fit'
import { judgeResidual } from './residual'
import type { Reception } from './snapshots'
import { project, type Waves } from './waves'

/** Across a wide band, diffuse sound matches its best direction about this well. */
const LEAST_MATCH = 0.5
/** An early echo errs alike across several neighbouring frequencies. */
const SNAPSHOTS_PER_ERROR = 2

/** How well a plane wave explains one source, and what follows for its error. */
export interface Fit {
  information: Mat3
  /** By how much a poor fit has divided that. */
  misfit: number
  flags: Flag[]
  /** The value of the beam that is worth one unit of log-likelihood. */
  unit: number
  /** The variance of an element's phase from one frequency to another, beyond what noise explains. */
  scatterRad2: number
}

/** For one source: each element's weighted phasor against the wave, summed over the band, and what they would add to. */
function sumResiduals({ geometry, snapshots, count }: Reception, waves: Waves, source: number) {
  const totals = new Float64Array(2 * waves.gains.length)
  let perfect = 0
  const parts = snapshots.map((one, p) => {
    const projection = project(geometry, one, waves)
    const z = projection.signatureOf(source)
    const wave = projection.waves[source]
    const power = energyOf(projection.amplitudes[source])
    const weight = 2 * waves.weights[p] * Math.sqrt(power)
    for (let at = 0; at < z.length; at += 2) {
      const re = weight * (z[at] * wave[at] + z[at + 1] * wave[at + 1])
      const im = weight * (z[at + 1] * wave[at] - z[at] * wave[at + 1])
      totals[at] += re
      totals[at + 1] += im
      perfect += Math.sqrt(re * re + im * im)
    }
    // Noise times noise counts for more beside a weak source than beside the strongest.
    const weakness = Math.max(0, 1 / (power * projection.distinct[source] + count) - 1 / one.energy)
    return {
      weight: waves.weights[p],
      power,
      frequencyHz: one.frequencyHz,
      noise: 1 + Math.max(0, one.noise - 1) * weakness,
    }
  })
  return { totals, perfect, parts }
}

export function judgeFit(reception: Reception, waves: Waves, source: number, isClamped: boolean): Fit {
  const { geometry, count } = reception
  const { totals, perfect, parts } = sumResiduals(reception, waves, source)
  const over = (term: (part: (typeof parts)[number]) => number): number => sum(parts.map(term))
  const lengths = waves.gains.map((_, i) => Math.sqrt(totals[2 * i] ** 2 + totals[2 * i + 1] ** 2))
  const aligned = sum(waves.gains.map((_, i) => totals[2 * i]))
  const nulls = reception.snapshots[0].interferers.length
  const spare = count - waves.points.length - nulls
  const total = over(({ weight, power }) => weight * power)

  // What differs between frequencies averages away (DerSimonian and Laird, 1986). What they share does not.
  const differing = spare * (1 - over(({ weight, power }) => (weight * power) ** 2) / total ** 2)
  const byNoise = over(({ weight, noise }) => weight * noise)
  const scatter = (2 * (perfect - sum(lengths))) / differing
  const isScattered =
    parts.length > 1 && scatter / byNoise > chiSquareLimit(differing * parts.length, 2) / (differing * parts.length)
  const scatterRad2 = isScattered ? (scatter - byNoise) / (2 * total) : 0
  const variance = ({ weight, power, noise }: (typeof parts)[number]): number =>
    weight ** 2 * power * (noise + 2 * SNAPSHOTS_PER_ERROR * scatterRad2 * power)
  const phaseFactor = over(variance) / total
  const stiffness = over(({ weight, power, frequencyHz }) => weight * power * frequencyHz ** 2)
  const directionFactor = over((part) => variance(part) * part.frequencyHz ** 2) / stiffness

  const chiSquare = (2 * (sum(lengths) - aligned)) / phaseFactor
  const freedom = spare - Math.min(2, geometry.rank) + Number(isClamped)
  const meanWeight = sum(lengths) / count / phaseFactor
  const isDiffuse = isScattered && aligned < LEAST_MATCH * perfect
  const isOfThree = count === 3 && geometry.rank === 2
  const { misfit, flags, unit } = judgeResidual({ chiSquare, freedom, meanWeight, isOfThree, isDiffuse })
  const isAlone = waves.points.length + nulls === 1
  const frequencyHz = Math.sqrt(stiffness / total)
  const white = isAlone
    ? phaseInformation(geometry, frequencyHz, lengths)
    : marginalInformation(reception, waves, source)
  // White noise is an upper bound on what decoupling leaves. Where noise is the only error, the exact one is known.
  const { decoupling } = reception.manifold
  const information =
    decoupling && isAlone && misfit === 1 && !isScattered && count === lengths.length
      ? decoupledInformation(decoupling, geometry, { frequencyHz, direction: waves.points[0], weights: lengths }, white)
      : white
  return {
    information: scaleMatrix(information, 1 / (directionFactor * misfit)),
    misfit,
    flags,
    unit: phaseFactor * unit,
    scatterRad2,
  }
}
