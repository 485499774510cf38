import type { Geometry } from '../array/geometry'
import { allocate, floatsAt, kernels, put, withScratch } from '../kernels/wasm'
import { TURN } from '../math/angles'
import type { Phasors } from '../math/phasors'
import { dot, type Vec3 } from '../math/vector'
import type { Grid } from './grid'

/** How well each direction fits, never negative. An estimator supplies this, and the search is shared. */
export interface Beam {
  geometry: Geometry
  /** The frequency that sets how narrow its lobes are. */
  frequencyHz: number
  at(direction: Vec3): number
  over(grid: Grid): Float32Array
}

function overGrid(grid: Grid, vectors: Phasors[]): Float32Array {
  const quads = Math.ceil(grid.points.length / 4)
  return withScratch(() => {
    const table = put(grid.steering())
    const out = allocate(16 * quads)
    floatsAt(out, 4 * quads).fill(0)
    for (const vector of vectors) kernels.addBeam(table, quads, put(new Float32Array(vector)), vector.length / 2, out)
    const values = floatsAt(out, grid.points.length).slice()
    for (let i = 0; i < values.length; i++) values[i] = Math.sqrt(values[i])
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
