import { inverse, Matrix } from 'ml-matrix'
import { wrap } from '../core/angles'
import { median, sum } from '../core/statistics'
import type { Sample } from './model'

export interface Unknown {
  start: number
  /** What is known without these samples. A loose one only keeps the equations solvable. */
  prior: { value: number; sd: number }
  /** A change small enough to be linear. */
  nudge: number
}

export interface Fit {
  values: number[]
  covariance: number[][]
  /** The RMS of the residual phases, and what noise alone would make it. */
  residualRad: number
  noiseRad: number
  /** How many samples count, after outliers are weighted down. */
  kept: number
}

/** Takes out the phase common to all feeds, which is unknown in every window. */
export function centred(phases: Float64Array, weights: Float64Array): Float64Array {
  let re = 0
  let im = 0
  phases.forEach((phase, i) => {
    re += weights[i] * Math.cos(phase)
    im += weights[i] * Math.sin(phase)
  })
  const around = phases.map((phase) => wrap(phase - Math.atan2(im, re)))
  const offset = sum(around.map((phase, i) => phase * weights[i])) / sum(weights)
  return around.map((phase, i) => (weights[i] ? phase - offset : 0))
}

const freedomOf = ({ weights }: Sample): number => weights.filter((weight) => weight > 0).length - 1

export function rmsResidual(
  leftovers: Float64Array[],
  samples: Sample[],
  trust: ArrayLike<number> = samples.map(() => 1),
): number {
  const squares = leftovers.map(
    (phases, s) => trust[s] * sum(centred(phases, samples[s].weights).map((phase) => phase ** 2)),
  )
  return Math.sqrt(sum(squares) / sum(samples.map((sample, s) => trust[s] * freedomOf(sample))))
}

/** Independent residuals show a correlation of 1/√n by chance, and this many times that in 2% of fits. */
const SIGNIFICANT_SD = 2
/** The loss grows without limit as the correlation nears 1, so the samples always count as this many. */
const FEWEST_INDEPENDENT = 3

/** By how much residuals that follow each other in time, as multipath makes them, overstate what the samples know. */
function correlationLoss(residuals: Float64Array[], samples: Sample[], trust: number[]): number {
  let lagged = 0
  let total = 0
  residuals.forEach((phases, s) => {
    phases.forEach((phase, i) => {
      total += trust[s] * samples[s].weights[i] * phase ** 2
      if (s > 0)
        lagged +=
          Math.sqrt(trust[s] * trust[s - 1] * samples[s].weights[i] * samples[s - 1].weights[i]) *
          phase *
          residuals[s - 1][i]
    })
  })
  const correlation = lagged / total
  return correlation > SIGNIFICANT_SD / Math.sqrt(samples.length)
    ? Math.min(samples.length / FEWEST_INDEPENDENT, (1 + correlation) / (1 - correlation))
    : 1
}

/** Where the biweight reaches zero. The usual 4.685, which keeps 95% of the efficiency, rounded up. */
const OUTLIER_SD = 5
/** The fit ends once no step exceeds 3% of its unknown's deviation: this is the square of that. */
const CONVERGED_VARIANCE = 1e-3
/** Only bounds the time spent on a fit that does not settle. */
const MOST_ITERATIONS = 30

/**
 * Gauss–Newton on wrapped phases, with each window's common phase eliminated. Windows far from the rest, such as
 * bursts of interference, are weighted down by Tukey's biweight.
 */
export function fitPhases(
  samples: Sample[],
  unknowns: Unknown[],
  leftovers: (values: number[]) => Float64Array[],
): Fit {
  const residualsAt = (values: number[]): Float64Array[] =>
    leftovers(values).map((phases, s) => centred(phases, samples[s].weights))
  let values = unknowns.map(({ start }) => start)
  let residuals = residualsAt(values)
  let trust = samples.map(() => 1)
  const misfits = (): number[] =>
    residuals.map(
      (phases, s) => sum(phases.map((phase, i) => samples[s].weights[i] * phase ** 2)) / freedomOf(samples[s]),
    )
  const product = (a: Float64Array[], b: Float64Array[]): number => {
    let total = 0
    samples.forEach(({ weights }, s) => {
      for (let i = 0; i < weights.length; i++) total += trust[s] * weights[i] * a[s][i] * b[s][i]
    })
    return total
  }
  // In units of each nudge, which keeps the matrix well scaled.
  const priorWeights = unknowns.map(({ nudge, prior }) => (nudge / prior.sd) ** 2)
  const covarianceOf = (slopes: Float64Array[][], inflation: number): Matrix =>
    inverse(new Matrix(slopes.map((a) => slopes.map((b) => product(a, b) / inflation))).add(Matrix.diag(priorWeights)))

  let slopes: Float64Array[][] = []
  let inflation = 1
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const misfit = misfits()
    const typical = Math.max(1, median(misfit))
    trust = misfit.map((value) => Math.max(0, 1 - value / (OUTLIER_SD ** 2 * typical)) ** 2)
    const base = leftovers(values)
    slopes = unknowns.map(({ nudge }, k) =>
      leftovers(values.map((value, j) => (j === k ? value + nudge : value))).map((phases, s) =>
        centred(
          phases.map((phase, i) => phase - base[s][i]),
          samples[s].weights,
        ),
      ),
    )
    const freedom = sum(samples.map((sample, s) => trust[s] * freedomOf(sample))) - unknowns.length
    inflation = freedom >= 1 ? Math.max(1, product(residuals, residuals) / freedom) : 1
    const pull = unknowns.map(
      ({ prior, nudge }, k) =>
        -product(slopes[k], residuals) / inflation + (priorWeights[k] * (prior.value - values[k])) / nudge,
    )
    const covariance = covarianceOf(slopes, inflation)
    const step = covariance.mmul(Matrix.columnVector(pull)).to1DArray()
    values = values.map((value, k) => value + step[k] * unknowns[k].nudge)
    residuals = residualsAt(values)
    if (iteration > 0 && step.every((size, k) => size ** 2 < CONVERGED_VARIANCE * covariance.get(k, k))) break
  }
  const covariance = covarianceOf(slopes, inflation * correlationLoss(residuals, samples, trust))
  const variances = samples.map(
    ({ weights }, s) => (trust[s] * sum(weights.map((weight) => weight && 1 / weight))) / (freedomOf(samples[s]) + 1),
  )
  return {
    values,
    covariance: covariance
      .to2DArray()
      .map((row, j) => row.map((entry, k) => entry * unknowns[j].nudge * unknowns[k].nudge)),
    residualRad: rmsResidual(residuals, samples, trust),
    noiseRad: Math.sqrt(sum(variances) / sum(trust)),
    kept: sum(trust),
  }
}
