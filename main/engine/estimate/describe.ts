import { steeringVector } from '../array/manifold'
import { hasEchoes } from '../array/station'
import { energyOf, rejectFrom } from '../core/complex-matrix'
import { weighted } from '../core/phasors'
import { argMax, sum } from '../core/statistics'
import { scale } from '../core/vector'
import { centreHzOf, entryNoise, signalEnergy } from '../detect/observation'
import { type Bearing, chooseLobe, noBearing } from './bearing'
import { echoPull } from './diffuse'
import type { Fit } from './misfit'
import type { Lobe } from './search/refine'
import type { Reception } from './snapshots'
import { withError } from './uncertainty'
import { explain, type Waves } from './waves'

/** A source's energy on one element in each part of the observation, over the noise density. */
function strengthsOf({ geometry, observation, byPart, count }: Reception, waves?: Waves, source = 0): number[] {
  let powers: Float64Array | undefined
  return observation.parts.map((part, p) => {
    const { looks, energyRatio = 1, varianceFactor = 1 } = part
    const own = byPart[p]
    const scale = entryNoise(part) * varianceFactor
    if (!waves || waves.points.length + own.interferers.length < 2)
      return (energyRatio * signalEnergy(scale * own.energy, count, looks)) / count
    powers ??= explain({ geometry, snapshots: byPart }, waves).powers[source]
    return energyRatio * scale * powers[p]
  })
}

/** A null that takes this share of a source's power has more than doubled its error. */
const NEAR_SHARE = 0.7

function isNearNull({ geometry, snapshots: [one], count }: Reception, waves: Waves, source: number): boolean {
  if (one.interferers.length === 0) return false
  const wave = weighted(steeringVector(geometry, one.frequencyHz, waves.points[source]), waves.gains)
  return energyOf(rejectFrom(wave, one.interferers)) < (1 - NEAR_SHARE) * count
}

/** For a signal that too few elements heard. */
export function unlocated(reception: Reception): Bearing {
  const { geometry, observation, flags } = reception
  return noBearing(geometry, centreHzOf(observation), sum(strengthsOf(reception)) || 0, flags)
}

/** One of the sources, given the lobes of its own beam. */
export function describeSource(reception: Reception, waves: Waves, source: number, lobes: Lobe[], fit: Fit): Bearing {
  const { manifold, geometry, observation } = reception
  const { parts, kind, lagS } = observation
  const strengths = strengthsOf(reception, waves, source)
  const snr = sum(strengths)
  const ofTones = strengths.map((strength, p) => (parts[p].isTone ? strength : 0))
  const audioHz =
    kind === 'tone' ? parts[argMax(ofTones)].audioHz : sum(parts.map((part, p) => part.audioHz * strengths[p])) / snr
  const { flags, direction, reach, rivals } = chooseLobe(geometry, lobes, fit.unit, manifold.sector)
  const pull = hasEchoes(manifold.station) && reception.snapshots.length > 1 ? echoPull(reception, waves) : 0
  return {
    direction,
    reach,
    rivals,
    geometry,
    information: pull ? withError(fit.information, scale([direction[0], direction[1], 0], -pull)) : fit.information,
    misfit: fit.misfit,
    flags: [
      ...reception.flags,
      ...fit.flags,
      ...flags,
      // Close to a null, the far side of it fits as well.
      ...(isNearNull(reception, waves, source) && !flags.includes('rival-lobe')
        ? (['noise-nearby', 'rival-lobe'] as const)
        : []),
    ],
    audioHz,
    lagS,
    snr,
    toneSnr: sum(ofTones),
  }
}
