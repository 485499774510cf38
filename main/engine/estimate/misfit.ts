import type { Flag } from '../core/flags'
import { chiSquareLimit } from '../core/kernels/shared'
import { doubles, firstFree, kernels, listAt } from '../core/kernels/wasm'
import { sum } from '../core/statistics'
import { type Mat3, scaleMatrix } from '../core/vector'
import { phaseInformation } from './bearing'
import { decoupledInformation } from './coupled'
import { marginalInformation } from './joint-fit'
import { judgeResidual } from './residual'
import type { Reception } from './snapshots'
import { type Waves, withWaves } from './waves'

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

/** For one source, sums over the band. In each of the snapshots, w is its weight, P the source's power and N the noise. */
interface FitSums {
  /** Of the length of each element's weighted phasor against the wave. */
  perfect: number
  wN: number
  wP: number
  wwPN: number
  wwPP: number
  /** Those three again, times the frequency squared. */
  wPff: number
  wwPNff: number
  wwPPff: number
  /** Of those phasors' real parts. */
  aligned: number
  /** For each element, the length of their sum. */
  lengths: number[]
}

const sumFit = (reception: Reception, waves: Waves, source: number): FitSums =>
  withWaves(reception, waves, (terms, own) => {
    const out = kernels.sumFit(terms, own, source, reception.count, firstFree())
    const all = doubles()
    let at = out / 8
    return {
      perfect: all[at++],
      wN: all[at++],
      wP: all[at++],
      wwPN: all[at++],
      wwPP: all[at++],
      wPff: all[at++],
      wwPNff: all[at++],
      wwPPff: all[at++],
      aligned: all[at++],
      lengths: listAt(8 * at, waves.gains.length),
    }
  })

export function judgeFit(reception: Reception, waves: Waves, source: number, isClamped: boolean): Fit {
  const { geometry, count, snapshots } = reception
  const { perfect, wN, wP, wwPN, wwPP, wPff, wwPNff, wwPPff, aligned, lengths } = sumFit(reception, waves, source)
  const nulls = snapshots[0].interferers.length
  const spare = count - waves.points.length - nulls
  const length = sum(lengths)

  // What differs between frequencies averages away (DerSimonian and Laird, 1986). What they share does not.
  const differing = spare * (1 - wwPP / wP ** 2)
  const scatter = (2 * (perfect - length)) / differing
  const values = differing * snapshots.length
  const isScattered = snapshots.length > 1 && scatter / wN > chiSquareLimit(values, 2) / values
  const scatterRad2 = isScattered ? (scatter - wN) / (2 * wP) : 0
  const phaseFactor = (wwPN + 2 * SNAPSHOTS_PER_ERROR * scatterRad2 * wwPP) / wP
  const directionFactor = (wwPNff + 2 * SNAPSHOTS_PER_ERROR * scatterRad2 * wwPPff) / wPff

  const chiSquare = (2 * (length - aligned)) / phaseFactor
  const freedom = spare - Math.min(2, geometry.rank) + Number(isClamped)
  const meanWeight = length / count / phaseFactor
  const isDiffuse = isScattered && aligned < LEAST_MATCH * perfect
  const isOfThree = count === 3 && geometry.rank === 2
  const { misfit, flags, unit } = judgeResidual({ chiSquare, freedom, meanWeight, isOfThree, isDiffuse })
  const isAlone = waves.points.length + nulls === 1
  const frequencyHz = Math.sqrt(wPff / wP)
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
