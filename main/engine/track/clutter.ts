// Tells the user what was removed: window by window, and over a whole track.
import type { Manifold } from '../array/manifold'
import { toRadians } from '../core/angles'
import type { Note } from '../core/diagnostics'
import { argMax, median, sum } from '../core/statistics'
import { type Angles, separationRad, toAngles, toDirection } from '../core/vector'
import type { Clutter } from '../detect/observation'
import { isDoubtful } from '../estimate/bearing'
import { ml } from '../estimate/methods/ml'
import { toAntennas } from '../estimate/snapshots'
import type { RowClutter } from './row'

export function describeClutter({ noise, ...rest }: Clutter, manifold: Manifold): RowClutter {
  if (!noise) return rest
  const { observation, outcome, overDb } = noise
  const sources = Math.min(observation.parts[0].components.length, manifold.station.elements.length - 2)
  // The noise may lie outside the sector in which sources are sought.
  const anywhere = { ...manifold, sector: undefined }
  const from = ml
    .locate(toAntennas(manifold, observation), anywhere, { sources: Math.max(1, sources), weighting: 'phat' })
    .filter(({ flags }) => !isDoubtful(flags))
    .map(({ direction }) => toAngles(direction))
  return { ...rest, localNoise: { outcome, overDb, from } }
}

/** Clutter in fewer windows than this may be chance, or another signal passing by. */
const LEAST_WINDOW_SHARE = 0.1
/** Noise alone has less than this blanked. */
const LEAST_BLANKED_SHARE = 0.001
/** Enough to know the usual value of anything. */
const MOST_KEPT = 200

/** A noise stays within this of where it was, from window to window. */
const SAME_PLACE_RAD = toRadians(10)

/** The places that are in most of some lists, each as the one in the middle of its kind. */
function recurring(lists: Angles[][]): Angles[] {
  let rest = lists.flat().map((place) => ({ place, direction: toDirection(place) }))
  const found: Angles[] = []
  while (rest.length > lists.length / 2) {
    const gaps = rest.map((one) =>
      rest.map((other) => Math.min(SAME_PLACE_RAD, separationRad(one.direction, other.direction))),
    )
    const best = argMax(gaps.map((row) => -sum(row)))
    const others = rest.filter((_, k) => gaps[best][k] === SAME_PLACE_RAD)
    if (rest.length - others.length <= lists.length / 2) break
    found.push(rest[best].place)
    rest = others
  }
  return found
}

export function createClutterTally() {
  const count = { windows: 0, blanked: 0, hum: 0, noise: 0, mainsHz: 0 }
  const noises: Required<RowClutter>['localNoise'][] = []
  return {
    add({ blankedShare = 0, mainsHz, localNoise }: RowClutter = {}): void {
      count.windows++
      count.blanked += blankedShare
      if (mainsHz) count.mainsHz += (mainsHz - count.mainsHz) / ++count.hum
      if (localNoise && count.noise++ < MOST_KEPT) noises.push(localNoise)
    },
    notes(): Note[] {
      const notes: Note[] = []
      const share = count.blanked / count.windows
      if (share > LEAST_BLANKED_SHARE) notes.push({ code: 'impulses-blanked', share })
      if (count.hum > LEAST_WINDOW_SHARE * count.windows) notes.push({ code: 'hum-removed', mainsHz: count.mainsHz })
      if (count.noise > LEAST_WINDOW_SHARE * count.windows) {
        const isUsual = (test: (one: (typeof noises)[0]) => boolean) => noises.filter(test).length > noises.length / 2
        const { outcome } = noises.find((one) => isUsual((other) => other.outcome === one.outcome)) ?? noises[0]
        const from = recurring(noises.map((one) => one.from))
        notes.push({ code: 'local-noise', outcome, overDb: median(noises.map(({ overDb }) => overDb)), from })
      }
      return notes
    },
  }
}
