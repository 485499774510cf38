import type { Geometry } from '../../array/geometry'
import { TURN } from '../../core/angles'
import { allocate, floatsAt, kernels, withScratch } from '../../core/kernels/wasm'
import type { Phasors } from '../../core/phasors'
import { dot, type Vec3 } from '../../core/vector'
import type { Grid } from './grid'

/** How well each direction fits, never negative. An estimator supplies this, and the search is shared. */
export interface Beam {
  geometry: Geometry
  /** The frequency that sets how narrow its lobes are. */
  frequencyHz: number
  at(direction: Vec3): number
  /** The values last only until the next beam is taken over that grid. */
  over(grid: Grid): Float32Array
}

/** One view of the scratch serves all three parts, since making typed arrays costs more than a small beam. */
function overGrid(grid: Grid, vectors: Phasors[]): Float32Array {
  const { steering, values } = grid.tables()
  const quads = Math.ceil(values.length / 4)
  const count = steering.length + 4 * quads + (vectors[0]?.length ?? 0)
  return withScratch(() => {
    const table = allocate(4 * count)
    const floats = floatsAt(table, count)
    const [outAt, vectorAt] = [steering.length, steering.length + 4 * quads]
    floats.set(steering)
    floats.fill(0, outAt, vectorAt)
    for (const vector of vectors) {
      floats.set(vector, vectorAt)
      kernels.addBeam(table, quads, table + 4 * vectorAt, vector.length / 2, table + 4 * outAt)
    }
    kernels.squareRoots(table + 4 * outAt, quads)
    values.set(floats.subarray(outAt, outAt + values.length))
    return values
  })
}

/** √Σ |a(u)ᴴ·v|² over the vectors v, with a(u) the phasors of a plane wave from u. */
export function vectorBeam(geometry: Geometry, frequencyHz: number, vectors: Phasors[]): Beam {
  const { leadsS } = geometry
  const wave = new Float64Array(2 * leadsS.length)
  return {
    geometry,
    frequencyHz,
    over: (grid) => overGrid(grid, vectors),
    at(direction) {
      for (let i = 0; i < leadsS.length; i++) {
        const phase = TURN * frequencyHz * dot(leadsS[i], direction)
        wave[2 * i] = Math.cos(phase)
        wave[2 * i + 1] = Math.sin(phase)
      }
      let total = 0
      for (const vector of vectors) {
        let re = 0
        let im = 0
        for (let i = 0; i < wave.length; i += 2) {
          re += wave[i] * vector[i] + wave[i + 1] * vector[i + 1]
          im += wave[i] * vector[i + 1] - wave[i + 1] * vector[i]
        }
        total += re * re + im * im
      }
      return Math.sqrt(total)
    },
  }
}
