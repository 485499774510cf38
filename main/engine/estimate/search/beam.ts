import type { Geometry } from '../../array/geometry'
import {
  allocate,
  createKeeper,
  doubles,
  firstFree,
  floatsAt,
  kernels,
  put,
  withScratch,
} from '../../core/kernels/wasm'
import type { SlopedValue } from '../../core/maximize'
import type { Vec3 } from '../../core/vector'
import { highestHzOf, packTerms, type Term } from '../terms'
import type { Grid } from './grid'

/**
 * How well each direction fits, never negative. It is a sum over terms of Σ|aᴴ·v|² / (energy − Σ|aᴴ·n|²), with a the
 * unit phasors of a plane wave, v the vectors and n the interferers. That is the power that the wave explains in the
 * vectors, once gains or a projection have changed its own length.
 */
export interface Beam {
  geometry: Geometry
  /** The frequency that sets how narrow its lobes are. */
  highestHz: number
  at(direction: Vec3): number
  /** Its value, and its derivatives as the direction moves along two vectors, and along itself. */
  slopesAt(direction: Vec3, alongX: Vec3, alongY: Vec3): SlopedValue & { outward: number }
  over(grid: Grid): Float32Array
}

const putPacked = createKeeper()

export function packedBeam(geometry: Geometry, highestHz: number, packed: Float64Array): Beam {
  return {
    geometry,
    highestHz,
    at: (direction) =>
      withScratch(() => kernels.beamAt(putPacked(packed), direction[0], direction[1], direction[2], firstFree())),
    slopesAt: (direction, alongX, alongY) =>
      withScratch(() => {
        const frame = allocate(72)
        for (let k = 0, values = doubles(); k < 3; k++) {
          values[frame / 8 + k] = alongX[k]
          values[frame / 8 + 3 + k] = alongY[k]
          values[frame / 8 + 6 + k] = direction[k]
        }
        const at = kernels.beamSlopes(putPacked(packed), frame, firstFree()) / 8
        const all = doubles()
        return {
          value: all[at],
          x: all[at + 1],
          y: all[at + 2],
          xx: all[at + 3],
          xy: all[at + 4],
          yy: all[at + 5],
          outward: all[at + 6],
        }
      }),
    over: ({ points, coordinates, isMirrored }) =>
      withScratch(() => {
        const out = kernels.beamOver(
          putPacked(packed),
          packed.byteLength,
          put(coordinates),
          points.length,
          isMirrored ? 1 : 0,
          firstFree(),
        )
        return floatsAt(out, points.length).slice()
      }),
  }
}

export const beamOf = (geometry: Geometry, terms: Term[]): Beam =>
  packedBeam(geometry, highestHzOf(terms), packTerms(geometry, terms))
