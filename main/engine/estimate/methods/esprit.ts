import { steeringVector } from '../../array/manifold'
import { dualsOf, type Shift, shiftsOf } from '../../array/shifts'
import { TURN } from '../../core/angles'
import { combine, eigenvectors, energyOf, leastSquares, orthonormalise, rejectFrom } from '../../core/complex-matrix'
import { inner, type Phasors } from '../../core/phasors'
import { addScaled, norm, outerSum, scale, type Vec3 } from '../../core/vector'
import { covarianceIn } from '../../track/smoothing/cosines'
import { type Bearing, chooseLobe, noBearing } from '../bearing'
import type { Estimator } from '../estimator'
import { liftToSphere } from '../search/refine'
import { describeSources } from './sources'
import { type Subspace, signalSpace, subspaceMethod } from './subspace'

const rowsOf = (vector: Phasors, { pairs }: Shift, end: 0 | 1): Phasors =>
  Float64Array.from(pairs.flatMap((pair) => [vector[2 * pair[end]], vector[2 * pair[end] + 1]]))

/** Each source's own wave. The rotations of all shifts share their eigenvectors, which pairs their phases. */
function separateWaves(basis: Phasors[], shifts: Shift[]): Phasors[] {
  if (basis.length === 1) return basis
  const rotations = shifts.map((shift) =>
    leastSquares(
      basis.map((vector) => rowsOf(vector, shift, 0)),
      basis.map((vector) => rowsOf(vector, shift, 1)),
    ),
  )
  // Any mixture will do that keeps the eigenvalues apart and off the real axis.
  const mixture = Float64Array.of(0.83, 0.56, -0.31, 0.69)
  const mixed = basis.map((_, column) =>
    combine(
      rotations.map((rotation) => rotation[column]),
      mixture,
    ),
  )
  return eigenvectors(mixed).map((weights) => combine(basis, weights))
}

/** The weights on a shift's first elements that pass wave `k` with unit gain and null the others. */
function selector(waves: Phasors[], k: number, shift: Shift): Phasors {
  const rows = waves.map((wave) => rowsOf(wave, shift, 0))
  const own = rejectFrom(rows[k], orthonormalise(rows.filter((_, i) => i !== k)))
  const energy = Math.max(1e-12, energyOf(own))
  return own.map((part) => part / energy)
}

function locate(space: Subspace): Bearing[] {
  const { geometry, frequencyHz, sources } = space
  const shifts = shiftsOf(geometry, frequencyHz, sources)
  if (shifts.length === 0) return [noBearing(geometry, space.lines[0].audioHz, 0, space.flags)]
  const perRad = dualsOf(shifts).map((dual) => scale(dual, 1 / (TURN * frequencyHz)))
  const waves = separateWaves(signalSpace(space), shifts)
  const points = waves.map((wave, k) =>
    shifts.reduce<Vec3>(
      (point, shift, s) => {
        const [re, im] = inner(selector(waves, k, shift), rowsOf(wave, shift, 1))
        return addScaled(point, perRad[s], Math.atan2(im, re))
      },
      [0, 0, 0],
    ),
  )
  const ideal = points.map((point) => steeringVector(geometry, frequencyHz, point))
  const directions = points.map((point) => liftToSphere(geometry, point))
  return describeSources(space, directions).map(({ snr, audioHz, misfit, flags }, k) => {
    // How the real and imaginary noise of each element moves the answer. Using only shifts falls short of the bound.
    const levers = Array.from(ideal[k], (): Vec3 => [0, 0, 0])
    shifts.forEach((shift, s) => {
      const weights = selector(ideal, k, shift)
      shift.pairs.forEach(([from, to], p) => {
        inner(weights.subarray(2 * p, 2 * p + 2), ideal[k].subarray(2 * from, 2 * from + 2)).forEach((share, part) => {
          levers[2 * from + part] = addScaled(levers[2 * from + part], perRad[s], -share)
          levers[2 * to + part] = addScaled(levers[2 * to + part], perRad[s], share)
        })
      })
    })
    const information = covarianceIn(
      geometry,
      outerSum(
        levers,
        levers.map((_, part) => misfit / (2 * snr * (space.gains[part >> 1] ** 2 || 1))),
      ),
    )
    const choice = chooseLobe(geometry, [{ direction: directions[k], value: 0, clamped: norm(points[k]) > 1 }], 1)
    return { ...choice, geometry, information, misfit, flags: [...flags, ...choice.flags], snr, audioHz }
  })
}

/** Solves Eₛ[from]·Ψ = Eₛ[to] for each shift; the phases of Ψ's eigenvalues are the cosines (Roy and Kailath, 1989). */
export const esprit: Estimator = {
  id: 'esprit',
  name: 'ESPRIT',
  advice: 'Separates sources with no search, on grids and evenly spaced legs.',
  ...subspaceMethod(locate),
  unsuitable(manifold, { sources }) {
    const geometry = manifold.geometry()
    if (geometry.rank === 3) return { code: 'flat-array' }
    if (shiftsOf(geometry, manifold.station.receiver.carrierHz, sources).length > 0) return undefined
    return { code: 'close-pairs', pairs: sources }
  },
}
