import { allocate, createKeeper, doubles, doublesAt, firstFree, kernels, withScratch } from '../core/kernels/wasm'
import type { Vec3 } from '../core/vector'
import { type Beam, packedBeam } from './search/beam'
import type { Reception } from './snapshots'
import { highestHzOf, packTerms, pairedElements } from './terms'

export interface GainPrior {
  gains: number[]
  /** As a share of each. */
  sd: number
}

/** Plane waves on elements of some gains: what a reception is explained by. */
export interface Waves {
  points: Vec3[]
  gains: number[]
  /** What is known of the gains before they are solved, where there are several waves. */
  prior?: GainPrior
  /** How much each of the reception's snapshots counts. */
  weights: number[]
}

export const without = <T>(items: T[], index: number): T[] => items.filter((_, i) => i !== index)

export function withPoint({ points, gains, prior, weights }: Waves, source: number, point: Vec3): Waves {
  const moved = points.slice()
  moved[source] = point
  return { points: moved, gains, prior, weights }
}

/** Some snapshots, and the elements that they are of. */
export type Heard = Pick<Reception, 'geometry' | 'snapshots'>

const putPacked = createKeeper()
let recent: (Heard & { packed: Float64Array })[] = []

/** Their address, until others are put. A fit asks many times about the same ones, and a method may have a second version of them. */
export function putHeard({ geometry, snapshots }: Heard): number {
  for (let k = 0; k < recent.length; k++)
    if (recent[k].snapshots === snapshots && recent[k].geometry === geometry) return putPacked(recent[k].packed)
  const packed = packTerms(geometry, snapshots)
  recent = [{ geometry, snapshots, packed }, ...recent.slice(0, 1)]
  return putPacked(packed)
}

/** Runs work in scratch with both laid out for the kernels: see `Projection.of`. */
export const withWaves = <T>(
  heard: Heard,
  { points, gains, weights }: Waves,
  work: (terms: number, waves: number) => T,
): T =>
  withScratch(() => {
    const terms = putHeard(heard)
    const elements = pairedElements(heard.geometry)
    const address = allocate(8 * (1 + 3 * points.length + elements + Math.max(weights.length, heard.snapshots.length)))
    const all = doubles()
    let at = address / 8
    all[at++] = points.length
    for (let s = 0; s < points.length; s++, at += 3) all.set(points[s], at)
    all[at + elements - 1] = 0
    all.set(gains, at)
    all.set(weights, at + elements)
    return work(terms, address)
  })

/** What some waves make of each of the snapshots, whatever its weight. */
export interface Explained {
  /** The energy that they leave unexplained; and the sum of its squares, vector by vector. */
  left: Float64Array
  leftSquares: Float64Array
  /** How many dimensions they and the interferers take up. */
  ranks: Float64Array
  /** For each source, the energy of its amplitudes. */
  powers: Float64Array[]
}

export function explain(heard: Heard, waves: Waves): Explained {
  const { length } = heard.snapshots
  const rows = withWaves(heard, waves, (terms, own) =>
    doublesAt(kernels.explain(terms, own, firstFree()), (3 + waves.points.length) * length).slice(),
  )
  const row = (k: number): Float64Array => rows.subarray(k * length, (k + 1) * length)
  return { left: row(0), leftSquares: row(1), ranks: row(2), powers: waves.points.map((_, s) => row(3 + s)) }
}

/** The weighted energy that the waves leave unexplained: minus their log-likelihood. */
export const residualOf = (heard: Heard, waves: Waves): number =>
  withWaves(heard, waves, (terms, own) => kernels.residualOf(terms, own, firstFree()))

/** How much more one further wave would explain, in each direction (Ziskind and Wax, 1988). */
export function beamBeside(heard: Heard, waves: Waves): Beam {
  const packed = withWaves(heard, waves, (terms, own) => {
    const out = kernels.termsBeside(terms, own, firstFree())
    return doublesAt(out + 16, doubles()[out / 8]).slice()
  })
  return packedBeam(heard.geometry, highestHzOf(heard.snapshots), packed)
}
