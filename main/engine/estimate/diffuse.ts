// Waves from all round, such as a room's reverberation. On a small array they cohere, and look like a source overhead.

import { firstFree, kernels, listAt } from '../core/kernels/wasm'
import type { Reception } from './snapshots'
import { explain, type Heard, type Waves, withWaves } from './waves'

/** For each of the snapshots, how much of a diffuse field of unit power the waves would leave unexplained. */
export const diffuseResiduals = (heard: Heard, waves: Waves): number[] =>
  withWaves(heard, waves, (terms, own) =>
    listAt(kernels.diffuseResiduals(terms, own, firstFree()), heard.snapshots.length),
  )

/** A flat array sees an echo from the floor or ceiling at about half the horizontal cosine of the source. */
const ECHO_PULL = 0.5
/** In simulated rooms the pull stays under twice this for as long as the azimuth is any use. */
const MOST_PULL = 0.18

/**
 * The share by which echoes may have drawn the horizontal part of a direction toward zero. The earliest ones arrive
 * with the sound itself, from its own azimuth but from above and below, so no averaging removes that.
 */
export function echoPull({ geometry, observation, byPart, count }: Reception, waves: Waves): number {
  const heard = { geometry, snapshots: byPart }
  const { left: unexplained, ranks } = explain(heard, waves)
  const fields = diffuseResiduals(heard, waves)
  let echoes = 0
  let whole = 0
  for (let p = 0; p < byPart.length; p++) {
    const one = byPart[p]
    const floor = (observation.echoShare ?? 0) * one.noise
    const left = unexplained[p] + floor * (count - ranks[p])
    // Each frequency counts as it does toward the direction.
    const weight = (one.frequencyHz ** 2 * one.energy) / (one.energy + one.noise)
    echoes += weight * Math.min(1, (count * left) / fields[p] / (one.totalEnergy + floor * count) || 0)
    whole += weight
  }
  return Math.min(MOST_PULL, (ECHO_PULL * echoes) / whole)
}
