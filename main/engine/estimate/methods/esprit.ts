import { steeringVector } from '../../array/manifold'
import { dualsOf, type Shift, shiftsOf } from '../../array/shifts'
import { TURN } from '../../core/angles'
import { combine, eigenvectors, energyOf, leastSquares, orthonormalise, rejectFrom } from '../../core/complex-matrix'
import { inner, type Phasors, scaled } from '../../core/phasors'
import { argMax, sum } from '../../core/statistics'
import { addScaled, norm, outerSum, quadratic, scale, scaleMatrix, subtract, type Vec3 } from '../../core/vector'
import type { Bearing } from '../bearing'
import type { Estimator } from '../estimator'
import { inSpan, liftToSphere } from '../search/refine'
import type { Reception, Snapshots } from '../snapshots'
import { covarianceIn } from '../uncertainty'
import type { Waves } from '../waves'
import { explain } from '../waves'
import { movedTo, subspaceMethod } from './subspace'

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

/** Each source's cosines in one of the snapshots, with their information. None if the array has no shifts to suit. */
function solveAt({ geometry }: Reception, one: Snapshots, { gains, points }: Waves) {
  const { frequencyHz } = one
  const basis = orthonormalise(one.vectors.slice(0, points.length))
  const shifts = shiftsOf(geometry, frequencyHz, basis.length)
  if (shifts.length === 0) return []
  const perRad = dualsOf(shifts).map((dual) => scale(dual, 1 / (TURN * frequencyHz)))
  const waves = separateWaves(
    basis.map((vector) => scaled(vector, (i) => gains[i] && 1 / gains[i])),
    shifts,
  )
  const found = waves.map((wave, k) =>
    shifts.reduce<Vec3>(
      (point, shift, s) => {
        const [re, im] = inner(selector(waves, k, shift), rowsOf(wave, shift, 1))
        return addScaled(point, perRad[s], Math.atan2(im, re))
      },
      [0, 0, 0],
    ),
  )
  const ideal = found.map((point) => steeringVector(geometry, frequencyHz, point))
  const { powers } = explain({ geometry, snapshots: [one] }, { points: found, gains, weights: [1] })
  return found.map((point, k) => {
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
    const variances = levers.map((_, part) => 1 / (2 * powers[k][0] * (gains[part >> 1] ** 2 || 1)))
    return { point, information: covarianceIn(geometry, outerSum(levers, variances)) }
  })
}

/** Across a band, each frequency's answer goes to the nearest source, and they are averaged by their information. */
function place(reception: Reception, waves: Waves, fitted: Bearing[]): Bearing[] {
  const { geometry, snapshots } = reception
  const answers = snapshots.flatMap((one, p) => solveAt(reception, one, waves).map((answer) => ({ ...answer, p })))
  const nearest = (point: Vec3): number =>
    argMax(fitted.map(({ direction }) => -norm(subtract(inSpan(geometry, direction), point))))
  return fitted.map((bearing, source) => {
    const own = answers.filter(({ point }) => nearest(point) === source)
    if (own.length === 0)
      return { ...bearing, flags: [...bearing.flags, fitted.length > 1 ? 'more-sources' : 'imprecise'] }
    const weights = own.map(({ information, p }) => waves.weights[p] * quadratic(information, geometry.axes[0]))
    const point = own.reduce<Vec3>((total, one, k) => addScaled(total, one.point, weights[k] / sum(weights)), [0, 0, 0])
    const reach = norm(point)
    const moved = movedTo(bearing, {
      direction: liftToSphere(geometry, point),
      value: 0,
      clamped: reach > 1,
      reach: reach > 1 ? reach : undefined,
    })
    const isAlone = snapshots.length === 1 && fitted.length === 1
    return isAlone ? { ...moved, information: scaleMatrix(own[0].information, 1 / bearing.misfit) } : moved
  })
}

/** Solves Eₛ[from]·Ψ = Eₛ[to] for each shift; the phases of Ψ's eigenvalues are the cosines (Roy and Kailath, 1989). */
export const esprit: Estimator = {
  id: 'esprit',
  name: 'ESPRIT',
  advice: 'Separates sources with no search, on grids and evenly spaced legs.',
  ...subspaceMethod(place),
  unsuitable(manifold, { sources }) {
    const geometry = manifold.geometry()
    if (geometry.rank === 3) return { code: 'flat-array' }
    // Of a wide band, only the frequencies low enough for the spacing are used.
    const { carrierHz, searchHalfWidthHz } = manifold.station.receiver
    const lowHz = carrierHz - Math.min(searchHalfWidthHz, carrierHz) / 2
    const pairs = sources === 'auto' ? 1 : sources
    return shiftsOf(geometry, lowHz, pairs).length > 0 ? undefined : { code: 'close-pairs', pairs }
  },
}
