import type { CalibratedCapture } from '../array/calibration-record'
import { mean, sum } from '../core/statistics'
import { arrivalOf, type Conditions } from './model'
import { type Problem, type Solution, thinned } from './solve'

const NUDGE = { fraction: 1e-4, peakM: 100 }

/** By what fraction a pass's ionosphere shrank the horizontal part of its direction, on average, with the deviation. */
export function refractionOf(
  { station, references, samples }: Pick<Problem, 'station' | 'references' | 'samples'>,
  { conditions, covariance, indexOf }: Solution,
  capture: number,
): Pick<CalibratedCapture, 'refraction' | 'refractionSd'> {
  const own = thinned(samples.filter((sample) => sample.capture === capture))
  const reach = (change: Partial<Conditions>): number =>
    mean(
      own.map((sample) =>
        Math.hypot(
          ...(arrivalOf(station, references, { ...conditions, ...change }, sample)?.direction.slice(0, 2) ?? []),
        ),
      ),
    )
  const straight = reach({ layers: undefined, refraction: references.map(() => 0) })
  const fractionAt = (change: Partial<Conditions>): number => 1 - reach(change) / straight
  const moved = (density: number, peakM: number) =>
    conditions.layers?.map((layer) => ({ density: layer.density + density, peakM: layer.peakM + peakM }))
  const fraction = fractionAt({})
  const slopes = [
    [
      indexOf('refraction', capture),
      (fractionAt({ refraction: conditions.refraction.map((value) => value + NUDGE.fraction) }) - fraction) /
        NUDGE.fraction,
    ],
    [indexOf('density', capture), (fractionAt({ layers: moved(NUDGE.fraction, 0) }) - fraction) / NUDGE.fraction],
    [indexOf('peak', capture), (fractionAt({ layers: moved(0, NUDGE.peakM) }) - fraction) / NUDGE.peakM],
  ]
  const variance = sum(slopes.flatMap(([a, byA]) => slopes.map(([b, byB]) => byA * byB * covariance[a][b])))
  return { refraction: Number(fraction.toFixed(5)), refractionSd: Number(Math.sqrt(variance).toPrecision(2)) }
}
