// A fit as it is shown: measured against fitted, and the rays.
import { clamp, toDegrees } from '../../core/angles'
import { EARTH_M, rayPath } from '../../sky/ray'
import type { LayerFit } from './fit'
import { type Curve, layerOf, looksAround, type Pass, waveOf } from './model'
import type { Reading } from './readings'
import type { ContentPoint, DrawnRay } from './result'

/** Enough to show the fan, and few enough to tell apart. */
const RAYS = 7

const elevationOf = (horizontal: number): number => toDegrees(Math.acos(clamp(horizontal, -1, 1)))

export function pointsOf(
  pass: Pass,
  readings: Reading[],
  { values, shape, wave, residuals }: LayerFit,
): ContentPoint[] {
  const vacuum = waveOf(pass, { ...values, tecu: 0 }, shape) as Curve
  return readings.map(({ timeS }, i) => {
    const [straight, bent] = [vacuum(timeS), wave(timeS)]
    const elevationDeg = elevationOf(Math.hypot(straight[0], straight[1]))
    const horizontal = Math.hypot(bent[0], bent[1])
    return {
      timeS,
      elevationDeg,
      liftDeg: elevationOf(horizontal + residuals[0][i]) - elevationDeg,
      fittedLiftDeg: elevationOf(horizontal) - elevationDeg,
      dopplerExcessHz: bent[2] + residuals[2][i] - straight[2],
      fittedDopplerExcessHz: bent[2] - straight[2],
      sidewaysDeg: toDegrees(Math.asin(clamp(residuals[1][i], -1, 1))),
    }
  })
}

export function raysOf(pass: Pass, { values, shape }: LayerFit): DrawnRay[] {
  const layer = layerOf(values, shape, pass.topM)
  return Array.from({ length: RAYS }, (_, k) => {
    const timeS = pass.fromS + (k * (pass.toS - pass.fromS)) / (RAYS - 1)
    const [look, later] = looksAround(pass, values, timeS)
    const side = later.rangeM < look.rangeM ? -1 : 1
    const path = rayPath(look, layer, pass.carrierHz).map(({ angleRad, heightM }) => ({
      groundM: side * angleRad * EARTH_M,
      heightM,
    }))
    return { timeS, path }
  })
}
