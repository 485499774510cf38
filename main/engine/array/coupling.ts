import { combine, energyOf, leastSquares, singularValues } from '../core/complex-matrix'
import { fromPolar, type Phasors, powerAt, scaled, times } from '../core/phasors'
import { mean, sum } from '../core/statistics'
import type { Coupling } from './station'

/** Beyond this ratio of singular values, undoing a matrix magnifies a 1% error in the inputs to the signal's own size. */
const WORST_CONDITION = 100

export const columnsOf = ({ real, imaginary }: Coupling): Phasors[] =>
  real.map((_, j) => Float64Array.from(real.flatMap((row, i) => [row[j], imaginary[i][j]])))

export const identityColumns = (count: number): Phasors[] =>
  Array.from({ length: count }, (_, j) =>
    fromPolar(
      count,
      (i) => Number(i === j),
      () => 0,
    ),
  )

const rowLengths = (columns: Phasors[]): number[] =>
  columns.map((_, i) => Math.sqrt(sum(columns.map((column) => powerAt(column, i)))))

function withUnitRows(columns: Phasors[]): Phasors[] {
  const lengths = rowLengths(columns)
  return columns.map((column) => scaled(column, (i) => 1 / lengths[i]))
}

/** Unequal gains alone never count against it. */
export function isInvertible(columns: Phasors[]): boolean {
  if (!rowLengths(columns).every((length) => length > 1e-9)) return false
  const values = singularValues(withUnitRows(columns))
  return values[0] < WORST_CONDITION * values[values.length - 1]
}

/** What undoes a coupling, for inputs whose noises are independent and of unit power. */
export interface Decoupling {
  /**
   * The inverse, scaled so that no combination of the elements has more than unit noise. Every threshold set for white
   * noise is then still safe, and the elements' gains are equal, as the search for echoes takes them to be.
   */
  columns: Phasors[]
  /** What that leaves of a signal's mean power. */
  powerShare: number
}

export function decouplingOf(coupling: Coupling): Decoupling {
  const matrix = columnsOf(coupling)
  const inverse = leastSquares(matrix, identityColumns(matrix.length))
  const least = 1 / singularValues(inverse)[0] ** 2
  return {
    columns: inverse.map((column) => times(column, Math.sqrt(least))),
    powerShare: least / mean(matrix.map(energyOf)),
  }
}

/** Multiplies the elements' phasors in place. Second loops come after them, and are left alone. */
export function mixElements(columns: Phasors[], phasors: Phasors): Phasors {
  phasors.set(combine(columns, phasors))
  return phasors
}
