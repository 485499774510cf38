import type { Geometry } from '../array/geometry'
import { allocate, floatsAt, kernels, withScratch } from '../kernels/wasm'
import { TURN } from '../math/angles'

import { dot, type Vec3 } from '../math/vector'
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

/** Complex values as re, im pairs. A plain array is much quicker to make than a typed one. */
type Vector = ArrayLike<number>

function overGrid(grid: Grid, vectors: Vector[]): Float32Array {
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

/** Within this, the series below give a sine and a cosine to full precision. */
const SMALL_RAD = 0.01

/** √Σ |a(u)ᴴ·v|² over the vectors v, with a(u) the phasors of a plane wave from u. */
export function vectorBeam(geometry: Geometry, frequencyHz: number, vectors: Vector[]): Beam {
  const { leadsS } = geometry
  const wave: number[] = []
  // A climb's trials lie close together, so each element's last phase, cosine and sine are kept and turned a little.
  const known: number[] = []
  for (let i = 0; i < leadsS.length; i++) {
    wave.push(Number.NaN, Number.NaN)
    known.push(Number.NaN, 1, 0)
  }
  return {
    geometry,
    frequencyHz,
    over: (grid) => overGrid(grid, vectors),
    at(direction) {
      for (let i = 0; i < leadsS.length; i++) {
        const phase = TURN * frequencyHz * dot(leadsS[i], direction)
        if (!(Math.abs(phase - known[3 * i]) < SMALL_RAD)) {
          known[3 * i] = phase
          known[3 * i + 1] = Math.cos(phase)
          known[3 * i + 2] = Math.sin(phase)
        }
        const turn = phase - known[3 * i]
        const square = turn * turn
        const cos = 1 - square * (1 / 2 - square * (1 / 24 - square * (1 / 720)))
        const sin = turn * (1 - square * (1 / 6 - square * (1 / 120)))
        wave[2 * i] = known[3 * i + 1] * cos - known[3 * i + 2] * sin
        wave[2 * i + 1] = known[3 * i + 2] * cos + known[3 * i + 1] * sin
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
