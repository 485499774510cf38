import { type Manifold, manifoldOf } from '../array/manifold'
import { feedsOf, type Station } from '../array/station'
import { toRadians } from '../core/angles'
import type { Source, SourceState } from './source'

/** Each feed's gain, and the phase that its pattern adds, in the order of `feedsOf`. */
interface Pattern {
  gains: number[]
  turnsRad: number[]
}

/**
 * How the feeds hear a source. To a circular ray every element is a north-south loop, which hears
 * V·cos(az) − H·sin(el)·sin(az), and a second loop hears V·sin(az) + H·sin(el)·cos(az). Clockwise, H = −jV.
 */
export function patternsOf(manifold: Manifold): (state: SourceState) => Pattern {
  const { station } = manifold
  const unturned = feedsOf(station).map(() => 0)
  const seconds = station.elements.flatMap(({ secondLoop }) => secondLoop ?? [])
  // Without second loops, the manifold's gains are those of coupling alone.
  const plain =
    seconds.length === 0
      ? manifold
      : manifoldOf({ ...station, elements: station.elements.map((one) => ({ ...one, secondLoop: undefined })) })
  return ({ direction, sense }) => {
    if (!sense) return { gains: manifold.gains(direction), turnsRad: unturned }
    const bearingRad = Math.atan2(direction[0], direction[1]) - toRadians(station.rotationDeg)
    const [cos, sin, across] = [Math.cos(bearingRad), Math.sin(bearingRad), sense * direction[2]]
    const parts = [
      ...plain.gains(direction).map((gain) => [gain * cos, gain * across * sin]),
      ...seconds.map(({ gain }) => [gain * sin, -gain * across * cos]),
    ]
    return { gains: parts.map(([re, im]) => Math.hypot(re, im)), turnsRad: parts.map(([re, im]) => Math.atan2(im, re)) }
  }
}

/** A wave that arrives as two rays, as strong as a north-south loop hears it on average through their beats. */
export const meanOnLoop =
  (source: Source, { rotationDeg }: Station): Source =>
  (timeS) => {
    const state = source(timeS)
    const [east, north, up] = state.direction
    const bearingRad = Math.atan2(east, north) - toRadians(rotationDeg)
    const share = Math.hypot(Math.cos(bearingRad), up * Math.sin(bearingRad)) / Math.SQRT2
    return { ...state, amplitude: share * state.amplitude }
  }
