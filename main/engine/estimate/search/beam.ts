import type { Geometry } from '../../array/geometry'
import { steeringSlopeRad } from '../../array/manifold'
import { TURN } from '../../core/angles'
import { allocate, briefly, doubles, floatsAt, kernels, withScratch } from '../../core/kernels/wasm'
import type { Phasors } from '../../core/phasors'
import type { Vec3 } from '../../core/vector'
import type { Grid } from './grid'

/**
 * Σ|aᴴ·v|² / (energy − Σ|aᴴ·n|²), with a the unit phasors of a plane wave. That is the power that the wave explains in
 * some vectors, once gains or a projection have changed its own length.
 */
export interface BeamTerm {
  frequencyHz: number
  vectors: Phasors[]
  energy: number
  nulls: Phasors[]
}

/** How well each direction fits, never negative: a sum of terms. */
export interface Beam {
  geometry: Geometry
  /** The frequency that sets how narrow its lobes are. */
  highestHz: number
  at(direction: Vec3): number
  over(grid: Grid): Float32Array
}

/** Right in a null a term is 0 / 0. This much is added to its denominator: just more than rounding, in each precision. */
const SINGLE_GUARD = 1e-4
const DOUBLE_GUARD = 1e-9

/** One view of the scratch serves every part, since making typed arrays costs more than a small beam. */
function overGrid(grid: Grid, elements: number, terms: BeamTerm[]): Float32Array {
  const quads = Math.ceil(grid.points.length / 4)
  const [outAt, aboveAt, belowAt, vectorAt] = [0, 1, 2, 3].map((k) => 4 * quads * (2 * elements + k))
  return withScratch(() => {
    const table = allocate(4 * (vectorAt + 2 * elements))
    const floats = floatsAt(table, vectorAt + 2 * elements).fill(0, outAt, aboveAt)
    const addBeams = (vectors: Phasors[], at: number): void => {
      for (const vector of vectors) {
        floats.set(vector, vectorAt)
        kernels.addBeam(table, quads, table + 4 * vectorAt, elements, table + 4 * at)
      }
    }
    for (const { frequencyHz, vectors, energy, nulls } of terms) {
      floats.set(grid.steering(frequencyHz))
      floats.fill(0, aboveAt, vectorAt)
      addBeams(vectors, aboveAt)
      addBeams(nulls, belowAt)
      kernels.addQuotients(
        table + 4 * aboveAt,
        table + 4 * belowAt,
        energy * (1 + SINGLE_GUARD),
        quads,
        table + 4 * outAt,
      )
    }
    return floats.slice(outAt, outAt + grid.points.length)
  })
}

/** Laid out for the `beamAt` kernel, which takes elements two at a time. */
function pack({ leadsS }: Geometry, terms: BeamTerm[], elements: number): Float64Array {
  let length = 3 * elements
  for (const { vectors, nulls } of terms) length += 4 + 2 * elements * (vectors.length + nulls.length)
  const packed = new Float64Array(length)
  for (let i = 0; i < leadsS.length; i++) {
    const cyclesPerHz = steeringSlopeRad(leadsS[i], 1 / TURN)
    for (let axis = 0; axis < 3; axis++) packed[axis * elements + i] = cyclesPerHz[axis]
  }
  let at = 3 * elements
  for (const { frequencyHz, vectors, energy, nulls } of terms) {
    packed[at++] = frequencyHz
    packed[at++] = energy * (1 + DOUBLE_GUARD)
    packed[at++] = vectors.length
    packed[at++] = nulls.length
    for (const vector of nulls.length > 0 ? vectors.concat(nulls) : vectors)
      for (let i = 0; i < 2 * elements; i++) packed[at++] = i < vector.length ? vector[i] : 0
  }
  return packed
}

export function beamOf(geometry: Geometry, terms: BeamTerm[]): Beam {
  const { leadsS } = geometry
  const elements = 2 * Math.ceil(leadsS.length / 2)
  const packed = pack(geometry, terms, elements)
  return {
    geometry,
    highestHz: terms.reduce((most, term) => Math.max(most, term.frequencyHz), 0),
    over: (grid) => overGrid(grid, leadsS.length, terms),
    at(direction) {
      const address = briefly(8 * (packed.length + 3 * elements))
      doubles().set(packed, address / 8)
      return kernels.beamAt(
        address,
        elements,
        terms.length,
        direction[0],
        direction[1],
        direction[2],
        address + 8 * packed.length,
      )
    },
  }
}
