// Fits heard = g·C·wave, with g unknown in every pair: Gauss-Newton on C with each g projected out (Kaufman, 1975).

import { CholeskyDecomposition, Matrix } from 'ml-matrix'
import { identityColumns } from '../array/coupling'
import { combine, energyOf } from '../core/complex-matrix'
import { fromPolar, inner, type Phasors, powerAt, scaled } from '../core/phasors'
import { argMax, sum } from '../core/statistics'

/** What the feeds heard, at unit length, and what ideal antennas would have. */
export interface Pair {
  heard: Phasors
  wave: Phasors
  /** The inverse of the variance expected in each entry of `heard`. */
  weight: number
}

export interface Mixing {
  columns: Phasors[]
  /** Independent errors of the matrix, one deviation each, if the pairs' weights are right. */
  errors(): Phasors[][]
  /** How many complex values were solved. */
  unknowns: number
}

/** Before any measurement, an entry is taken to be within its row's own gain. Only undetermined entries feel this. */
const PRIOR_SD = 1
const MOST_STEPS = 30
/** A step this small turns no phase by a hundredth of a degree. */
const SETTLED = 1e-4

const times = (z: Phasors, [re, im]: [number, number]): Phasors => combine([z], Float64Array.of(re, im))

function explain(columns: Phasors[], { heard, wave }: Pair) {
  const model = combine(columns, wave)
  const length = Math.sqrt(energyOf(model))
  const unit = scaled(model, () => 1 / length)
  const along = inner(unit, heard)
  const fitted = times(unit, along)
  return {
    unit,
    residual: heard.map((value, at) => value - fitted[at]),
    drive: times(wave, [along[0] / length, along[1] / length]),
  }
}

/** The share of what was heard that a matrix leaves unexplained. */
export const unexplained = (columns: Phasors[], pair: Pair): number => energyOf(explain(columns, pair).residual)

/** Each feed's gain against the strongest's, as if none were coupled. */
function firstGuess(pairs: Pair[]): Phasors[] {
  const count = pairs[0].heard.length / 2
  const ratios = pairs.map(({ heard, wave }) =>
    Float64Array.from(
      Array.from({ length: count }, (_, i) => inner(wave.subarray(2 * i, 2 * i + 2), heard.subarray(2 * i))).flat(),
    ),
  )
  const power = Array.from({ length: count }, (_, i) => sum(pairs.map(({ heard }) => powerAt(heard, i))))
  const held = argMax(power)
  const total = combine(ratios, Float64Array.from(ratios.flatMap((z) => [z[2 * held], -z[2 * held + 1]])))
  return power.map((_, j) =>
    fromPolar(
      count,
      (i) => (i === j ? Math.sqrt(power[j] / power[held]) : 0),
      () => Math.atan2(total[2 * j + 1], total[2 * j]),
    ),
  )
}

/** The real image of the normal equations in these entries of the matrix. */
function normalEquations(columns: Phasors[], pairs: Pair[], entries: [row: number, column: number][]) {
  const size = entries.length
  const [re, im, pull] = [new Float64Array(size * size), new Float64Array(size * size), new Float64Array(2 * size)]
  const [rows, sources] = [entries.map(([i]) => i), entries.map(([, j]) => j)]
  const along = new Float64Array(2 * size)
  for (const pair of pairs) {
    const { unit, residual, drive } = explain(columns, pair)
    const { weight } = pair
    entries.forEach(([i, j], a) => {
      const own = drive.subarray(2 * j, 2 * j + 2)
      along.set(inner(unit.subarray(2 * i, 2 * i + 2), own), 2 * a)
      const [pullRe, pullIm] = inner(own, residual.subarray(2 * i))
      pull[a] += weight * pullRe
      pull[size + a] += weight * pullIm
    })
    for (let a = 0; a < size; a++) {
      for (let b = 0; b <= a; b++) {
        re[a * size + b] -= weight * (along[2 * a] * along[2 * b] + along[2 * a + 1] * along[2 * b + 1])
        im[a * size + b] -= weight * (along[2 * a] * along[2 * b + 1] - along[2 * a + 1] * along[2 * b])
        if (rows[a] !== rows[b]) continue
        const [p, q] = [2 * sources[a], 2 * sources[b]]
        re[a * size + b] += weight * (drive[p] * drive[q] + drive[p + 1] * drive[q + 1])
        im[a * size + b] += weight * (drive[p] * drive[q + 1] - drive[p + 1] * drive[q])
      }
    }
  }
  const matrix = new Matrix(2 * size, 2 * size)
  const put = (a: number, b: number, value: number): Matrix => matrix.set(a, b, value).set(b, a, value)
  for (let a = 0; a < size; a++) {
    for (let b = 0; b <= a; b++) {
      put(a, b, re[a * size + b])
      put(size + a, size + b, re[a * size + b])
      if (a === b) continue
      put(size + a, b, im[a * size + b])
      put(size + b, a, -im[a * size + b])
    }
  }
  return { matrix, pull }
}

/** The whole matrix, or only its diagonal. `start` saves steps. Its scale is arbitrary, so one gain is held. */
export function fitMixing(pairs: Pair[], isWhole: boolean, start?: Phasors[]): Mixing {
  const prior = firstGuess(pairs)
  const held = argMax(prior.map((column, j) => powerAt(column, j)))
  const entries = prior
    .flatMap((_, j) => prior.map((_, i): [number, number] => [i, j]))
    .filter(([i, j]) => (i === j ? i !== held : isWhole))
  const size = entries.length
  const stiffness = entries.map(([i]) => 1 / (PRIOR_SD ** 2 * Math.max(1e-6, powerAt(prior[i], i))))
  const moved = (from: Phasors[], step: number[], share = 1): Phasors[] => {
    const to = from.map((column) => column.slice())
    entries.forEach(([i, j], a) => {
      to[j][2 * i] += share * step[a]
      to[j][2 * i + 1] += share * step[size + a]
    })
    return to
  }
  const costOf = (columns: Phasors[]): number =>
    sum(pairs.map((pair) => pair.weight * unexplained(columns, pair))) +
    sum(entries.map(([i, j], a) => (i === j ? 0 : stiffness[a] * powerAt(columns[j], i))))
  const linearised = (columns: Phasors[]) => {
    const { matrix, pull } = normalEquations(columns, pairs, entries)
    for (let a = 0; a < 2 * size; a++) {
      const [i, j] = entries[a % size]
      matrix.set(a, a, matrix.get(a, a) + stiffness[a % size])
      if (i !== j) pull[a] -= stiffness[a % size] * columns[j][2 * i + Number(a >= size)]
    }
    return { factors: new CholeskyDecomposition(matrix), pull: Matrix.columnVector([...pull]) }
  }
  let columns = start ?? prior
  for (let count = 0; count < MOST_STEPS; count++) {
    const { factors, pull } = linearised(columns)
    const [from, cost, step] = [columns, costOf(columns), factors.solve(pull).to1DArray()]
    const share = [1, 1 / 4, 1 / 16].find((tried) => costOf(moved(from, step, tried)) < cost) ?? 0
    columns = moved(from, step, share)
    if (share * Math.max(...step.map(Math.abs)) < SETTLED) break
  }
  return {
    columns,
    unknowns: size,
    errors() {
      // With H = L·Lᵀ, the columns of H⁻¹·L are a square root of H⁻¹. A real part has half of a complex variance.
      const { factors } = linearised(columns)
      const root = factors.solve(factors.lowerTriangularMatrix).transpose().to2DArray()
      const zero = identityColumns(columns.length).map((column) => column.fill(0))
      return root.map((step) => moved(zero, step, Math.SQRT1_2))
    },
  }
}
