// What the windows' clutter comes to over a stretch of a track.
import { greatest, max, median, sum } from 'd3-array'
import type { Angles } from '../../../../main/engine/core/vector'
import type { RowClutter } from '../../../../main/engine/track/row'
import { apartDeg } from '../../../../plots/sky'

interface ClutterSummary {
  blanked?: { meanShare: number; mostShare: number }
  mainsHz?: number
  /** Empty for a local noise that fits no direction. */
  noiseFrom?: Angles[]
  isNoiseLeftIn: boolean
}

/** Noise alone has less blanked than these: over a track, and in any one window. */
const LEAST_MEAN_SHARE = 0.001
const LEAST_WINDOW_SHARE = 0.01
/** One noise's bearings scatter by less than this. */
const SAME_PLACE_DEG = 10
/** A further place that is named in fewer of the windows may be a stray fit. */
const STEADY_SHARE = 0.4
/** Enough to find the usual place, at a cost that grows as the square. */
const MOST_SAMPLED = 60

export const isLeftIn = ({ localNoise }: RowClutter): boolean => !!localNoise && localNoise.outcome !== 'nulled'

/** The place that the local noise comes from most often, and any other that is steady. */
export function usualPlaces(windows: RowClutter[]): Angles[] {
  const noises = windows.flatMap(({ localNoise }) => localNoise ?? [])
  const stride = Math.ceil(noises.length / MOST_SAMPLED)
  const sampled = noises.filter((_, i) => i % stride === 0)
  const places: Angles[] = []
  let rest = sampled.flatMap(({ from }) => from)
  for (;;) {
    const support = (one: Angles): number => sum(rest, (other) => Math.max(0, SAME_PLACE_DEG - apartDeg(one, other)))
    const best = greatest(rest, support)
    if (!best) return places
    const others = rest.filter((other) => apartDeg(best, other) > SAME_PLACE_DEG)
    if (places.length > 0 && rest.length - others.length < STEADY_SHARE * sampled.length) return places
    places.push(best)
    rest = others
  }
}

/** `cluttered` are those of the `windowCount` windows that had any. */
export function summarize(cluttered: RowClutter[], windowCount: number): ClutterSummary {
  const meanShare = sum(cluttered, (one) => one.blankedShare) / windowCount
  const mostShare = max(cluttered, (one) => one.blankedShare) ?? 0
  return {
    blanked: meanShare > LEAST_MEAN_SHARE || mostShare > LEAST_WINDOW_SHARE ? { meanShare, mostShare } : undefined,
    mainsHz: median(cluttered, (one) => one.mainsHz),
    noiseFrom: cluttered.some((one) => one.localNoise) ? usualPlaces(cluttered) : undefined,
    isNoiseLeftIn: cluttered.some(isLeftIn),
  }
}
