// What an ionosphere of the usual shape does to an orbit's prediction. Nothing here changes a measurement.
import { greatest, sum } from 'd3-array'
import { toRadians } from '../core/angles'
import { UserError } from '../core/errors'
import { toAngles } from '../core/vector'
import { layerHolding } from '../sky/content'
import { contentTecu, type Layer, usualLayer } from '../sky/layer'
import type { Look } from '../sky/orbit'
import { EARTH_M, excessDopplerHz, placeOf, traceRay } from '../sky/ray'
import type { TrackRow } from './row'

type View = (timeS: number) => Look

export interface Refraction {
  /** Below the satellite, at its highest in the sky. */
  contentTecu: number
  /** In order of time, while the satellite is up and once on either side. */
  steps: { timeS: number; liftDeg: number; shiftHz: number }[]
}

/** Noon at middle latitudes near solar maximum: about 45 TECU below a low satellite. */
const DENSE_CRITICAL_HZ = 12e6
/** Any nearer its own frequency, and a signal comes through only from overhead. */
const MOST_CRITICAL_SHARE = 0.9

function liftDeg(look: Look, layer: Layer, frequencyHz: number): number {
  const ray = traceRay(look, layer, frequencyHz)
  return ray ? toAngles(ray.direction).elevationDeg - toAngles(look.direction).elevationDeg : 0
}

/** The most that a plausible layer lifts a satellite at some time. A ray is traced once for each degree of elevation. */
export function mostLiftOf(view: View, frequencyHz: number): (timeS: number, elevationDeg: number) => number {
  const layer = usualLayer(Math.min(DENSE_CRITICAL_HZ, MOST_CRITICAL_SHARE * frequencyHz))
  const liftsDeg: number[] = []
  return (timeS, elevationDeg) => (liftsDeg[Math.round(elevationDeg)] ??= liftDeg(view(timeS), layer, frequencyHz))
}

/** Enough to fix one number far better than the layer's unknown height allows. */
const FITTED_ROWS = 120
const FEWEST_ROWS = 5
/** Each leaves two thirds of the range, so these leave 0.03% of it. */
const NARROWINGS = 20

/** By least absolute error, in the cosine of the elevation, where a flat array's errors are alike at every elevation. */
function fitLayer(rows: TrackRow[], view: View, frequencyHz: number): Layer {
  const usable = rows.filter(({ status, elevationDeg }) => status === 'ok' && elevationDeg !== undefined)
  if (usable.length < FEWEST_ROWS)
    throw new UserError('The track has too few elevations to fit a layer to. Type its content instead.')
  const samples = usable
    .filter((_, i) => i % Math.ceil(usable.length / FITTED_ROWS) === 0)
    .map(({ timeS, elevationDeg = 0 }) => ({ look: view(timeS), cosine: Math.cos(toRadians(elevationDeg)) }))
  const misfit = (criticalHz: number): number =>
    sum(samples, ({ look, cosine }) =>
      Math.abs((traceRay(look, usualLayer(criticalHz), frequencyHz)?.impactM ?? 0) / EARTH_M - cosine),
    )
  let [lowHz, highHz] = [0, MOST_CRITICAL_SHARE * frequencyHz]
  for (let i = 0; i < NARROWINGS; i++) {
    const thirdHz = (highHz - lowHz) / 3
    if (misfit(lowHz + thirdHz) <= misfit(highHz - thirdHz)) highHz -= thirdHz
    else lowHz += thirdHz
  }
  return usualLayer(lowHz)
}

/** The lift changes by under 0.2° a second, and smoothly, so a straight line serves for this long. */
const STEP_S = 2

/** For a layer of the given content, or else the one that best fits the first source's elevations. */
export function refractionOf(rows: TrackRow[], view: View, frequencyHz: number, typedTecu?: number): Refraction {
  const up = rows.filter(({ source, predicted }) => source === 1 && predicted && predicted.elevationDeg >= 0)
  const highest = greatest(up, ({ predicted }) => predicted?.elevationDeg)
  if (!highest) throw new UserError('The satellite is below the horizon throughout.')
  const topM = placeOf(view(highest.timeS)).radiusM - EARTH_M
  const layer = typedTecu === undefined ? fitLayer(up, view, frequencyHz) : layerHolding(typedTecu, topM, usualLayer(0))
  if (layer.criticalHz >= frequencyHz) {
    const mostTecu = Math.floor(contentTecu(usualLayer(frequencyHz), topM))
    throw new UserError(`A layer of ${typedTecu} TECU would turn this signal back. The most it passes is ${mostTecu}.`)
  }
  const indices = new Set(up.flatMap(({ timeS }) => [Math.floor(timeS / STEP_S), Math.floor(timeS / STEP_S) + 1]))
  const steps = [...indices].map((index) => {
    const timeS = index * STEP_S
    const shiftHz = excessDopplerHz(view, layer, frequencyHz, timeS) ?? 0
    return { timeS, liftDeg: liftDeg(view(timeS), layer, frequencyHz), shiftHz }
  })
  return { contentTecu: contentTecu(layer, topM), steps }
}
