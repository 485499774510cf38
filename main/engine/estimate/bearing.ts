import type { Geometry } from '../array/geometry'
import { steeringSlopeRad } from '../array/manifold'
import type { Sector } from '../array/sector'
import { FLAGS, type Flag } from '../core/flags'
import { addScaled, dot, type Mat3, scatter, separationRad, type Vec3 } from '../core/vector'
import type { Lobe } from './search/refine'

export interface Rival {
  direction: Vec3
  /** Its likelihood relative to the direction chosen. */
  odds: number
}

/** What an estimator concludes about one source in one window. */
export interface Bearing {
  geometry: Geometry
  direction: Vec3
  /** The Fisher information about the direction's three cosines. */
  information: Mat3
  /** By how much a poor fit has already divided that; 1 for a good one. */
  misfit: number
  /** The elevation was not measured. */
  azimuthOnly?: boolean
  rivals: Rival[]
  flags: Flag[]
  audioHz: number
  /** How long after the window's centre the source was in this direction. */
  lagS?: number
  /** For one element over the window, as a power ratio. */
  snr: number
  /** The part of that which lies in tones. */
  toneSnr?: number
  /** Where the direction is held on the horizon: how far beyond it the phases point, as a cosine above 1. */
  reach?: number
}

/** The information in the elements' phases, given the inverse of each one's variance. Their common phase is unknown. */
export const phaseInformation = (geometry: Geometry, frequencyHz: number, weights: ArrayLike<number>): Mat3 =>
  scatter(
    geometry.leadsS.map((leadS) => steeringSlopeRad(leadS, frequencyHz)),
    weights,
  )

/** A lobe within this log-likelihood of the best is a rival. The wrong one then wins outright under 1 time in 3,000. */
export const RIVAL_MARGIN = 6

const BELOW_HORIZON = -1e-9

/**
 * Picks the best lobe and names its rivals; `unit` is the beam value worth one unit of log-likelihood. A lobe below
 * the horizon counts only if it clearly beats all above, since a nearly flat array has a mirror image there.
 */
export function chooseLobe(
  geometry: Geometry,
  lobes: Lobe[],
  unit: number,
  sector?: Sector,
): Pick<Bearing, 'direction' | 'reach' | 'rivals' | 'flags'> {
  const close = lobes.filter((lobe) => lobes[0].value - lobe.value < RIVAL_MARGIN * unit)
  if (geometry.rank === 2) {
    // A sloping or upright plane may have its mirror image in the sky too.
    const normal = geometry.axes[2]
    for (const lobe of [...close]) {
      const direction = addScaled(lobe.direction, normal, -2 * dot(lobe.direction, normal))
      if (direction[2] > 0 && separationRad(direction, lobe.direction) > 1e-3) close.push({ ...lobe, direction })
    }
  }
  const looksDown = sector && sector.elevationsDeg[0] < 0 && sector.elevationsDeg[1] <= 0
  const above = looksDown ? [] : close.filter((lobe) => lobe.direction[2] >= BELOW_HORIZON)
  const [best, ...others] = above.length > 0 && geometry.rank > 1 ? above : close
  const flags: Flag[] = []
  if (best.clamped && geometry.rank > 1) flags.push('horizon')
  if (best.direction[2] < BELOW_HORIZON && geometry.rank > 1) flags.push('below-horizon')
  if (geometry.rank === 1) flags.push('cone')
  if (others.length > 0) flags.push('rival-lobe')
  const rivals = others.map(({ direction, value }) => ({ direction, odds: Math.exp((value - best.value) / unit) }))
  return { direction: best.direction, reach: best.reach, rivals, flags }
}

/** For a signal that too few elements heard. */
export function noBearing(geometry: Geometry, audioHz: number, snr: number, flags: Flag[]): Bearing {
  const information = scatter([], [])
  return {
    geometry,
    direction: [0, 0, 1],
    information,
    misfit: 1,
    rivals: [],
    flags: [...flags, 'imprecise'],
    audioHz,
    snr,
  }
}

export const isDoubtful = (flags: Flag[]): boolean => flags.some((flag) => FLAGS[flag].doubts)
