// What a layer adds to a pass's Doppler curve, from a table, since searches ask for it millions of times.
import { LIGHT_SPEED_MPS } from '../array/station'
import { clamp } from '../core/angles'
import { type Layer, usualLayer } from './layer'
import type { Look } from './orbit'
import { traceRay } from './ray'

/** The excess bends over about half a minute, even low down by day. */
const STEP_S = 5

export interface Excess {
  shiftHz: number
  driftHzPerS: number
}

/** For each layer, its excess at any time between two. */
export function excessCurves(
  view: (timeS: number) => Look,
  layers: Layer[],
  frequencyHz: number,
  [fromS, toS]: [number, number],
): ((timeS: number) => Excess)[] {
  const looks = Array.from({ length: Math.ceil((toS - fromS) / STEP_S) + 3 }, (_, i) => view(fromS + (i - 1) * STEP_S))
  return layers.map((layer) => {
    const cycles = looks.map(
      (look) => (-(traceRay(look, layer, frequencyHz)?.excessM ?? 0) * frequencyHz) / LIGHT_SPEED_MPS,
    )
    return (timeS) => {
      const i = clamp(Math.round((timeS - fromS) / STEP_S) + 1, 1, cycles.length - 2)
      const driftHzPerS = (cycles[i + 1] - 2 * cycles[i] + cycles[i - 1]) / STEP_S ** 2
      const lateS = clamp(timeS - fromS - (i - 1) * STEP_S, -STEP_S, STEP_S)
      return { shiftHz: (cycles[i + 1] - cycles[i - 1]) / (2 * STEP_S) + driftHzPerS * lateS, driftHzPerS }
    }
  })
}

/** The densest layer of a day near solar maximum. */
const DENSEST_HZ = 14e6
/** Beyond this share of the carrier, a layer lets through only what is nearly overhead. */
const DENSEST_SHARE = 0.85

/** So many layers, evenly spaced in content from the faintest to the densest that a carrier can cross. */
export const plausibleLayers = (frequencyHz: number, count: number): Layer[] =>
  Array.from({ length: count }, (_, k) =>
    usualLayer(Math.min(DENSEST_HZ, DENSEST_SHARE * frequencyHz) * Math.sqrt((k + 1) / count)),
  )

/** At the poles, where the field is strongest, electrons gyrate this fast in the F layer. */
const MOST_GYRO_HZ = 1.4e6

/** The most that the two magneto-ionic rays differ by in frequency, where their mean excess is this. */
export const raySplitHz = (excessHz: number, frequencyHz: number): number =>
  (Math.abs(excessHz) * MOST_GYRO_HZ) / frequencyHz
