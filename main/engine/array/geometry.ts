import { EigenvalueDecomposition } from 'ml-matrix'
import { addScaled, scale, scatter, subtract, type Vec3 } from '../core/vector'
import { positionsOf, type Station } from './station'

/** The shape of the elements that take part in an estimate. */
export interface Geometry {
  /** Every element's position about the middle of those taking part, divided by the wave speed. */
  leadsS: Vec3[]
  active: boolean[]
  /** Principal axes, longest first. The last points upward where it can. */
  axes: [Vec3, Vec3, Vec3]
  /** The RMS extent along each axis, divided by the wave speed. */
  spreadsS: Vec3
  /** 0 for a point, 1 for a line, 2 for a plane, otherwise 3. */
  rank: number
}

// RMS extents in wavelengths. A line is judged loosely, since rounded coordinates never lie exactly on one.
const LINE_WAVELENGTHS = 2e-3
const PLANE_WAVELENGTHS = 1e-4

export function geometryOf(station: Station, active = station.elements.map(() => true)): Geometry {
  const count = Math.max(1, active.filter(Boolean).length)
  const weights = active.map((takesPart) => Number(takesPart) / count)
  const leads = positionsOf(station).map((position) => scale(position, 1 / station.waveSpeedMps))
  const middle = leads.reduce<Vec3>((total, lead, i) => addScaled(total, lead, weights[i]), [0, 0, 0])
  const { carrierHz } = station.receiver
  const inWavelengths = leads.map((lead) => scale(lead, carrierHz))
  const eigen = new EigenvalueDecomposition(scatter(inWavelengths, weights), { assumeSymmetric: true })
  const axes = [2, 1, 0].map((i) => eigen.eigenvectorMatrix.getColumn(i) as Vec3) as Geometry['axes']
  const spreads = [2, 1, 0].map((i) => Math.sqrt(Math.max(0, eigen.realEigenvalues[i]))) as Vec3
  if (axes[2][2] < 0) axes[2] = scale(axes[2], -1)
  const isLine = spreads[1] < Math.min(LINE_WAVELENGTHS, spreads[0] / 50)
  return {
    leadsS: leads.map((lead) => subtract(lead, middle)),
    active,
    axes,
    spreadsS: scale(spreads, 1 / carrierHz),
    rank: spreads[0] < PLANE_WAVELENGTHS ? 0 : isLine ? 1 : spreads[2] < PLANE_WAVELENGTHS ? 2 : 3,
  }
}
