import type { Geometry } from '../../array/geometry'
import type { Manifold } from '../../array/manifold'
import { TURN } from '../../core/angles'
import { energyOf, principalComponents } from '../../core/complex-matrix'
import type { Flag } from '../../core/flags'
import { type Phasors, powerAt, scaled } from '../../core/phasors'
import { mean, sum } from '../../core/statistics'
import { extractTones, isDc, isInBand } from '../../detect/tone/extract'
import { findTone } from '../../detect/tone/find'
import type { Tone } from '../../detect/tone/tone'
import { type Bearing, noBearing } from '../bearing'
import type { Estimator, Line } from '../estimator'
import { liveElements } from '../plane-wave'

/** The covariance of a window's tones, as its principal components. */
export interface Subspace {
  geometry: Geometry
  frequencyHz: number
  lines: Line[]
  /** Unit vectors above the noise, strongest first, one for each source. */
  components: { vector: Phasors; power: number }[]
  sources: number
  /** Each element's amplitude in units of its own noise, with a mean square of 1. */
  gains: number[]
  flags: Flag[]
}

/** A moving or fading source leaks into a second component; one this far down is not taken for another source. */
const DYNAMIC_RANGE = 10 ** -2.5
/** Tones whose wavelengths differ by more than this in phase across the array cannot share a covariance. */
const NARROW_RAD = 0.02

/** Powers within this ratio of each other are taken as equal: chance and leakage between tones do that much. */
const EVEN_POWERS = 3
/** Within this ratio, noise decides which of two sources is the stronger, and a track would hop between them. */
const CONTENDING_POWERS = 1.6

function clearComponents(lines: Line[], elements: number): Subspace['components'] {
  const components = principalComponents(lines.map((line) => line.phasors))
  // The edge of the eigenvalues of noise (Marchenko and Pastur), with room for chance.
  const least = Math.max(
    (Math.sqrt(elements) + Math.sqrt(lines.length) + 2.5) ** 2,
    DYNAMIC_RANGE * (components[0]?.power ?? 0),
  )
  return components.filter(({ power }, i) => i === 0 || power > least)
}

function gainsOf(lines: Line[], live: boolean[]): number[] {
  const power = live.map((_, i) => sum(lines.map(({ phasors }) => powerAt(phasors, i))))
  const heard = power.filter((_, i) => live[i])
  if (Math.max(...heard) < EVEN_POWERS * Math.min(...heard)) return live.map(Number)
  return power.map((value) => Math.sqrt(value / mean(heard)))
}

function subspaceOf(all: Line[], manifold: Manifold, mostSources: number): Subspace {
  const { elements, receiver } = manifold.station
  const spreadS = manifold.geometry().spreadsS[0]
  const narrow = all.filter(({ audioHz }) => TURN * Math.abs(audioHz - all[0].audioHz) * spreadS < NARROW_RAD)
  const live = liveElements(
    elements.map((_, i) => sum(narrow.map(({ phasors }) => powerAt(phasors, i))) / narrow.length),
  )
  const count = live.filter(Boolean).length
  const flags: Flag[] = count < live.length ? ['dead-channel'] : []
  const lines = narrow
    .map((line) => ({ ...line, phasors: scaled(line.phasors.subarray(0, 2 * live.length), (i) => Number(live[i])) }))
    .sort((a, b) => energyOf(b.phasors) - energyOf(a.phasors))
  let components = clearComponents(lines, count)
  // The leading components of more sources than are sought would point between them, so the weakest tones go.
  let droppedPower = 0
  while (components.length > Math.max(1, Math.min(mostSources, count - 1))) {
    droppedPower = energyOf((lines.pop() as Line).phasors)
    components = clearComponents(lines, count)
  }
  if (CONTENDING_POWERS * droppedPower > energyOf(lines[Math.max(0, components.length - 1)].phasors))
    flags.push('more-sources')
  return {
    geometry: manifold.geometry(live),
    frequencyHz: Math.abs(receiver.localOscillatorHz + all[0].audioHz),
    lines,
    components,
    sources: Math.max(1, components.length),
    gains: gainsOf(lines, live),
    flags,
  }
}

export const signalSpace = ({ components }: Subspace): Phasors[] => components.map(({ vector }) => vector)

/** The shared parts of the methods that separate sources. Their snapshots are the window's tones, found one by one. */
export function subspaceMethod(locate: (space: Subspace) => Bearing[]): Pick<Estimator, 'kind' | 'measure' | 'locate'> {
  return {
    kind: 'sources',
    measure(stretch, { sources }) {
      const first = findTone(stretch, true)
      let tones: Tone[] = first ? [first.tone] : []
      if (first && !stretch.guide) {
        const drifts = { centreHzPerS: 0, reachHzPerS: stretch.fastestDriftHzPerS }
        const all = Array.from(extractTones(stretch, drifts, 2 * sources + 2), ({ tone }) => tone)
        const wanted = all.filter((tone) => isInBand(stretch, tone.offsetHz) && !isDc(stretch, tone))
        if (wanted.length > 1) tones = wanted
      }
      const lines = tones.map(({ offsetHz, phasors }) => ({
        audioHz: stretch.plan.centreHz + offsetHz,
        phasors,
        varianceFactor: 1,
      }))
      return { lines, flags: first?.flags ?? [] }
    },
    locate({ lines }, manifold, { sources }) {
      const space = subspaceOf(lines, manifold, sources)
      const isBlind = space.geometry.rank === 0 || space.components.length === 0
      return isBlind ? [noBearing(space.geometry, lines[0].audioHz, 0, space.flags)] : locate(space)
    },
  }
}
