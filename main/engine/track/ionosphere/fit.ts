// The most probable layer of one shape: Gauss–Newton on lift, sideways error and Doppler together, with priors.
import { least } from 'd3-array'
import { inverse, Matrix } from 'ml-matrix'
import { clamp } from '../../core/angles'
import { median, sum } from '../../core/statistics'
import type { LayerShape } from '../../sky/layer'
import { asMeasured, type Curve, type Pass, TRACED, waveOf } from './model'
import type { Priors, Unknown, Values } from './priors'
import type { Reading } from './readings'
import { type Weighing, weigh } from './weights'

/** Measured less modelled: the direction cosines toward the satellite and to the right of it, and the frequency. */
export type Residuals = [along: number[], across: number[], hz: number[]]

export interface LayerFit {
  shape: LayerShape
  values: Values
  sds: Values
  wave: Curve
  residuals: Residuals
  weighings: Weighing[]
  isSettled: boolean
}

/** From a deep night to beyond any day that lets 14 MHz through, each near enough to the next for Gauss–Newton. */
const STARTS_TECU = [0.5, 2, 5, 10, 17, 25, 35, 50, 80, 130]
/** Where the layer stays a layer, below the satellite. */
const LIMITS: Partial<Record<Unknown, [number, number]>> = {
  tecu: [0.001, 1000],
  peakM: [120e3, 600e3],
  logScale: [Math.log(15e3), Math.log(200e3)],
}
/** Of a prior's deviation: small enough to be linear. */
const NUDGE = 1e-4
/** A step this small, in deviations, changes nothing that is reported. */
const SETTLED_SD = 0.05
/** Only bound the time spent on a fit that does not settle. */
const [MOST_ITERATIONS, MOST_HALVINGS] = [40, 8]
/**
 * A window may hear either of the two rays. Each differs from their mean by the gyrofrequency along it, over the
 * carrier. That is up to 0.64 MHz at Hermanus, and this is its RMS over directions, rounded up.
 */
export const RAY_SPLIT_HZ = 0.45e6
/** Judgements of what the model leaves out, such as travelling ripples, in a direction cosine and in frequency. */
const [SLOW_COSINE, SLOW_HZ] = [0.002, 0.1]

function residualsOf(pass: Pass, readings: Reading[], values: Values, wave: Curve): Residuals {
  const residuals: Residuals = [[], [], []]
  for (const { timeS, east, north, shiftHz, azimuthRad } of readings) {
    const model = asMeasured(pass, values, timeS, wave(timeS))
    const [sin, cos] = [Math.sin(azimuthRad), Math.cos(azimuthRad)]
    residuals[0].push((east - model[0]) * sin + (north - model[1]) * cos)
    residuals[1].push((east - model[0]) * cos - (north - model[1]) * sin)
    residuals[2].push(shiftHz - model[2])
  }
  return residuals
}

/** The usual layer, at the content whose Doppler curve is nearest. */
function firstGuess(pass: Pass, readings: Reading[], priors: Priors, shape: LayerShape): Values {
  const usual = Object.fromEntries(Object.entries(priors).map(([name, { value }]) => [name, value])) as Values
  const tries = STARTS_TECU.flatMap((tecu) => {
    const wave = waveOf(pass, { ...usual, tecu }, shape)
    if (!wave) return []
    const [, , hz] = residualsOf(pass, readings, usual, wave)
    const offsetHz = median(hz)
    return { tecu, offsetHz, misfitHz: median(hz.map((one) => Math.abs(one - offsetHz))) }
  })
  const { tecu = 0.001, offsetHz = 0 } = least(tries, ({ misfitHz }) => misfitHz) ?? {}
  return { ...usual, tecu, offsetHz }
}

/** Absent if no ray gets through. */
export function fitLayer(pass: Pass, readings: Reading[], priors: Priors, shape: LayerShape): LayerFit | undefined {
  const names = Object.keys(priors) as Unknown[]
  const byName = (value: (name: Unknown, k: number) => number): Values =>
    Object.fromEntries(names.map((name, k) => [name, value(name, k)])) as Values
  const stateAt = (values: Values, wave = waveOf(pass, values, shape)) =>
    wave && { values, wave, residuals: residualsOf(pass, readings, values, wave) }
  // Unknowns are counted in their priors' deviations, which keeps the equations well scaled.
  const strainsOf = (values: Values): number[] =>
    names.map((name) => (values[name] - priors[name].value) / priors[name].sd)

  let state = stateAt(firstGuess(pass, readings, priors, shape))
  for (let iteration = 1; state; iteration++) {
    const { values, wave, residuals } = state
    const vacuum = waveOf(pass, { ...values, tecu: 0 }, shape) as Curve
    const splitsHz = readings.map(({ timeS }) =>
      Math.hypot(SLOW_HZ, ((wave(timeS)[2] - vacuum(timeS)[2]) * RAY_SPLIT_HZ) / pass.carrierHz),
    )
    const cosineFloors = readings.map(() => SLOW_COSINE)
    const weighings = [
      weigh(readings, residuals[0], cosineFloors, SLOW_COSINE),
      weigh(readings, residuals[1], cosineFloors, SLOW_COSINE),
      weigh(readings, residuals[2], splitsHz, SLOW_HZ),
    ]
    const weights = weighings.flatMap((one) => one.weights)
    const product = (a: number[], b: number[]): number => weights.reduce((total, w, i) => total + w * a[i] * b[i], 0)
    const costOf = (one: { values: Values; residuals: Residuals }): number =>
      product(one.residuals.flat(), one.residuals.flat()) + sum(strainsOf(one.values).map((strain) => strain ** 2))

    const flat = residuals.flat()
    const slopes: number[][] = []
    for (const name of names) {
      const nudged = { ...values, [name]: values[name] + NUDGE * priors[name].sd }
      const moved = TRACED.includes(name) ? stateAt(nudged) : stateAt(nudged, wave)
      if (!moved) return undefined
      slopes.push(moved.residuals.flat().map((residual, i) => (flat[i] - residual) / NUDGE))
    }
    const information = new Matrix(slopes.map((a) => slopes.map((b) => product(a, b)))).add(Matrix.eye(names.length))
    const covariance = inverse(information)
    const pull = strainsOf(values).map((strain, k) => product(slopes[k], flat) - strain)
    const step = covariance.mmul(Matrix.columnVector(pull)).to1DArray()

    const cost = costOf(state)
    let next: typeof state | undefined
    for (let halvings = 0; !next && halvings < MOST_HALVINGS; halvings++) {
      const tried = stateAt(
        byName((name, k) =>
          clamp(values[name] + (step[k] * priors[name].sd) / 2 ** halvings, ...(LIMITS[name] ?? [-Infinity, Infinity])),
        ),
      )
      if (tried && costOf(tried) < cost) next = tried
    }
    const isSettled = !next || cost - costOf(next) < SETTLED_SD ** 2
    if (isSettled || iteration === MOST_ITERATIONS) {
      const sds = byName((name, k) => priors[name].sd * Math.sqrt(covariance.get(k, k)))
      return { shape, ...state, sds, weighings, isSettled }
    }
    state = next
  }
  return undefined
}
