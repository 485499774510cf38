import { allocateZeros, kernels, listAt, putDoubles, withScratch } from '../core/kernels/wasm'
import { sum } from '../core/statistics'
import type { Reception } from './snapshots'
import { pairedElements } from './terms'
import { type GainPrior, putHeard } from './waves'

/** Each element's amplitude in units of its own noise, as unrelated sources would show it, with a mean square of 1. */
export function measuredGains(reception: Reception, weights: number[]): number[] {
  const { geometry, count } = reception
  const power = withScratch(() => {
    const out = allocateZeros(pairedElements(geometry))
    kernels.sumPowers(putHeard(reception), putDoubles(weights), out)
    return listAt(out, geometry.active.length)
  })
  const mean = sum(power) / count
  return power.map((value) => Math.sqrt(value / mean))
}

/** Unless they are measured, antennas' gains are taken to agree to about 2 dB. */
const USUAL_SD = 0.25
/** Powers within this ratio may be equal gains under waves that beat in step. */
const EVEN_POWERS = 3

/** Beside a null, an element's amplitude is mostly the noise's, so the gains can only be assumed: equal to 1 dB. */
export function evenGains({ geometry }: Reception): GainPrior {
  return { gains: geometry.active.map(Number), sd: 0.1 }
}

/**
 * What is known of the gains before several waves are fitted, which matters because a gain can pass for a beat between
 * two close sources. Over many looks unrelated sources do not beat, and then the elements' powers are their gains.
 */
export function gainPrior(reception: Reception, weights: number[]): GainPrior {
  const { geometry, observation, snapshots, byPart, count } = reception
  const equal = geometry.active.map(Number)
  const wide = observation.parts.filter(({ isTone }) => !isTone)
  if (wide.length === 0) {
    const gains = measuredGains(reception, weights)
    const live = gains.filter(Boolean)
    return { gains: Math.max(...live) ** 2 < EVEN_POWERS * Math.min(...live) ** 2 ? equal : gains, sd: USUAL_SD }
  }
  const own = snapshots.length > 1 ? snapshots : byPart.filter((_, p) => !observation.parts[p].isTone)
  const gains = measuredGains({ ...reception, snapshots: own }, snapshots.length > 1 ? weights : own.map(() => 1))
  const byChance = Math.sqrt(1 / sum(wide.map(({ looks }) => looks)) + count / sum(own.map(({ energy }) => energy))) / 2
  const spread = Math.sqrt(sum(gains.map((gain, i) => (gain - equal[i]) ** 2)) / count)
  // They shrink toward equal as far as chance explains them (James and Stein). What is left may be an echo's beat after
  // all, and is trusted only to half its size.
  const kept = Math.max(0, 1 - (byChance / spread) ** 2)
  return {
    gains: gains.map((gain, i) => equal[i] + kept * (gain - equal[i])),
    sd: Math.min(USUAL_SD, Math.max(byChance, spread / 2)),
  }
}
