import type { Geometry } from '../array/geometry'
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

/** √Σ |a(u)ᴴ·v|² over the vectors v, with a(u) the phasors of a plane wave from u. */
export function vectorBeam(geometry: Geometry, frequencyHz: number, vectors: Phasors[]): Beam {
  const { leadsS } = geometry
  const values = 2 * leadsS.length
  const response = (steering: Float32Array | Float64Array, at: number): number => {
    let total = 0
    for (const vector of vectors) {
      let re = 0
      let im = 0
      for (let i = 0; i < values; i += 2) {
        re += steering[at + i] * vector[i] + steering[at + i + 1] * vector[i + 1]
        im += steering[at + i] * vector[i + 1] - steering[at + i + 1] * vector[i]
      }
      total += re * re + im * im
    }
    return Math.sqrt(total)
  }
  const wave = new Float64Array(values)
  return {
    geometry,
    frequencyHz,
    at(direction) {
      for (let i = 0; i < leadsS.length; i++) {
        const phase = TURN * frequencyHz * dot(leadsS[i], direction)
        wave[2 * i] = Math.cos(phase)
        wave[2 * i + 1] = Math.sin(phase)
      }
      return response(wave, 0)
    },
    over(grid) {
      const steering = grid.steering()
      const out = new Float32Array(grid.points.length)
      for (let point = 0; point < out.length; point++) out[point] = response(steering, point * values)
      return out
    },
  }
}
