import { dualsOf, type Shift, shiftsOf } from '../array/shifts'
import { type Bearing, chooseLobe, noBearing, phaseInformation } from '../direction/bearing'
import { liftToSphere } from '../direction/refine'
import { TURN } from '../math/angles'
import { combine, eigenvectors, leastSquares } from '../math/complex-matrix'
import { inner, type Phasors } from '../math/phasors'
import { addScaled, norm, outerSum, quadratic, scale, scaleMatrix, type Vec3 } from '../math/vector'
import { covarianceIn } from '../smoothing/cosines'
import type { Estimator } from './estimator'
import { describeSources, type Subspace, signalSpace, subspaceMethod } from './subspace'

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

function locate(space: Subspace): Bearing[] {
  const { geometry, frequencyHz, sources } = space
  const shifts = shiftsOf(geometry, frequencyHz, sources)
  if (shifts.length === 0) return [noBearing(geometry, space.lines[0].audioHz, 0, space.flags)]
  const perRad = dualsOf(shifts).map((dual) => scale(dual, 1 / (TURN * frequencyHz)))
  const points = separateWaves(signalSpace(space), shifts).map((wave) =>
    shifts.reduce<Vec3>(
      (point, shift, s) => {
        const [re, im] = inner(rowsOf(wave, shift, 0), rowsOf(wave, shift, 1))
        return addScaled(point, perRad[s], Math.atan2(im, re))
      },
      [0, 0, 0],
    ),
  )
  // How each element's phase moves the answer. ESPRIT uses only its shifts, so it falls short of the bound.
  const levers = geometry.leadsS.map((): Vec3 => [0, 0, 0])
  shifts.forEach(({ pairs }, s) => {
    for (const [from, to] of pairs) {
      levers[from] = addScaled(levers[from], perRad[s], -1 / pairs.length)
      levers[to] = addScaled(levers[to], perRad[s], 1 / pairs.length)
    }
  })
  const ones = geometry.active.map(Number)
  const own = covarianceIn(geometry, outerSum(levers, ones))
  const ideal = phaseInformation(geometry, frequencyHz, ones)
  const directions = points.map((point) => liftToSphere(geometry, point))
  return describeSources(space, directions).map((bearing, k) => {
    const axes = geometry.axes.slice(0, geometry.rank)
    const weight = Math.min(...axes.map((axis) => quadratic(bearing.information, axis) / quadratic(ideal, axis)))
    const choice = chooseLobe(geometry, [{ direction: directions[k], value: 0, clamped: norm(points[k]) > 1 }], 1)
    // Its own shortfall shows as a misfit on the long baselines, which is no fault of the array.
    const information = scaleMatrix(own, (weight * bearing.misfit) / sources)
    return { ...bearing, ...choice, information, misfit: 1, flags: [...space.flags, ...choice.flags] }
  })
}

/** Solves Eₛ[from]·Ψ = Eₛ[to] for each shift; the phases of Ψ's eigenvalues are the cosines (Roy and Kailath, 1989). */
export const esprit: Estimator = {
  id: 'esprit',
  name: 'ESPRIT',
  advice: 'Separates sources with no search, on grids and evenly spaced legs.',
  ...subspaceMethod(locate),
  unsuitable(aperture, { sources }) {
    const geometry = aperture.geometry()
    if (geometry.rank === 3) return 'it needs the elements in one plane'
    if (shiftsOf(geometry, aperture.station.receiver.carrierHz, sources).length > 0) return undefined
    const pairs = sources === 1 ? 'a pair of elements' : `${sources} pairs of elements with the same spacing,`
    return `in each of two directions it needs ${pairs} at most half a wavelength apart`
  },
}
