import { clamp } from '../../core/angles'
import { newtonStep, slopesAround } from '../../core/maximize'
import { addScaled, norm, normalize, parallelSum, tangents, type Vec3 } from '../../core/vector'
import { phaseInformation } from '../bearing'
import type { Estimator } from '../estimator'
import { liftToSphere, type refineLobe } from '../search/refine'
import { receive } from '../snapshots'
import { fitOneSource, fitSources } from '../sources'
import { levelled, mayLevel } from './levelled'

/** The table's entries are this much closer than the shared search needs, so that a quadratic fits between them. */
const FINENESS = 5
/** The error that interpolation leaves, as a phase. It limits the method only above about 50 dB-Hz. */
const INTERPOLATION_RAD = 0.0015

/** The top of the quadratic through an entry and its neighbours. There is no iteration. */
const interpolate: typeof refineLobe = (beam, entry, steps) => {
  const { geometry } = beam
  const [first, second] = geometry.rank === 3 ? tangents(entry) : geometry.axes
  const place = (x: number, y: number): Vec3 => {
    const point = addScaled(addScaled(entry, first, x * steps[0]), second, y * steps[1])
    return geometry.rank === 3 ? normalize(point) : point
  }
  const free = geometry.rank === 1 ? 1 : 2
  const [x, y] = newtonStep(
    slopesAround((a, b) => beam.at(place(a, b)), 0, 0, beam.at(entry), 1, free),
    free,
  )
  const point = place(clamp(x, -2, 2), clamp(y, -2, 2))
  const direction = liftToSphere(geometry, point)
  return { direction, value: beam.at(direction), clamped: norm(point) > 1 + 1e-9 }
}

/**
 * The correlative interferometer: looks up the direction whose stored phase differences best match the measured
 * ones, by Σ cos(Δφ − Δφ_table) over all pairs, and interpolates between entries. Amplitudes play no part.
 */
export const correlative: Estimator = {
  id: 'correlative',
  name: 'Correlative interferometer',
  advice: 'The table look-up of commercial direction finders. Treats every antenna alike, however it fades.',
  locate(observation, manifold) {
    const reception = receive(manifold, observation)
    const fitted = fitSources(reception, 1)
    if (fitted.bearings.length === 1 && !mayLevel(reception, fitted)) return fitted.bearings
    const [bearing] = fitOneSource(levelled(reception), { fineness: FINENESS, refine: interpolate }).bearings
    if (!bearing) return []
    const { geometry, information, flags } = bearing
    const weights = geometry.active.map((isLive) => Number(isLive) / INTERPOLATION_RAD ** 2)
    return [
      {
        ...bearing,
        information: parallelSum(
          information,
          phaseInformation(geometry, manifold.frequencyHz(bearing.audioHz), weights),
        ),
        flags: fitted.bearings.length > 1 ? [...flags, 'more-sources'] : flags,
      },
    ]
  },
}
