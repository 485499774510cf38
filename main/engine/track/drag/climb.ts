// The top of a lobe of one vector's beam, by Newton's method: a tenth of the work of a climb that knows only values.
import type { Geometry } from '../../array/geometry'
import { steeringPhaseRad } from '../../array/manifold'
import type { Phasors } from '../../core/phasors'
import { addScaled, cross, norm, normalize, tangents, type Vec3 } from '../../core/vector'
import { type Lobe, liftToSphere, refineLobe } from '../../estimate/search/refine'

/** |aᴴ·v|², with a the unit phasors of a plane wave. */
export interface VectorBeam {
  geometry: Geometry
  frequencyHz: number
  vector: Phasors
}

/** Of the latest `powerToward`: each element's phasor against the wave with the wave's phase, and their sum. */
let terms = new Float64Array(0)
const total = { re: 0, im: 0 }

function powerToward({ geometry: { leadsS }, frequencyHz, vector }: VectorBeam, point: Vec3): number {
  if (terms.length < 3 * leadsS.length) terms = new Float64Array(3 * leadsS.length)
  total.re = total.im = 0
  for (let i = 0; i < leadsS.length; i++) {
    const phaseRad = steeringPhaseRad(leadsS[i], frequencyHz, point)
    const cos = Math.cos(phaseRad)
    const sin = Math.sin(phaseRad)
    terms[3 * i] = vector[2 * i] * cos + vector[2 * i + 1] * sin
    terms[3 * i + 1] = vector[2 * i + 1] * cos - vector[2 * i] * sin
    terms[3 * i + 2] = phaseRad
    total.re += terms[3 * i]
    total.im += terms[3 * i + 1]
  }
  return total.re ** 2 + total.im ** 2
}

/** The latest move to the top of the beam's parabola, and the value there. It is made too often to allocate. */
const move = { x: 0, y: 0, value: 0 }

/** Sets `move`, along one axis or two, which are tangents if `isCurved`. False where the parabola has no top. */
function findMove(beam: VectorBeam, point: Vec3, isCurved: boolean, first: Vec3, second?: Vec3): boolean {
  const { frequencyHz } = beam
  const { leadsS } = beam.geometry
  const power = powerToward(beam, point)
  const { re, im } = total
  // The sum's moments in p and q, the slopes of each element's phase along the axes.
  let pRe = 0
  let pIm = 0
  let qRe = 0
  let qIm = 0
  let pp = 0
  let pq = 0
  let qq = 0
  let outward = 0
  for (let i = 0; i < leadsS.length; i++) {
    const p = steeringPhaseRad(leadsS[i], frequencyHz, first)
    const q = second ? steeringPhaseRad(leadsS[i], frequencyHz, second) : 0
    const inPhase = terms[3 * i] * re + terms[3 * i + 1] * im
    pRe += p * terms[3 * i]
    pIm += p * terms[3 * i + 1]
    qRe += q * terms[3 * i]
    qIm += q * terms[3 * i + 1]
    pp += p * p * inPhase
    pq += p * q * inPhase
    qq += q * q * inPhase
    outward += terms[3 * i + 2] * (terms[3 * i + 1] * re - terms[3 * i] * im)
  }
  // Half the slopes, and half the curvatures with their signs changed. The sphere adds its own.
  const slopeX = pIm * re - pRe * im
  const slopeY = qIm * re - qRe * im
  const bend = isCurved ? outward : 0
  const xx = pp - pRe * pRe - pIm * pIm + bend
  const xy = pq - pRe * qRe - pIm * qIm
  const yy = second ? qq - qRe * qRe - qIm * qIm + bend : 1
  const determinant = xx * yy - xy * xy
  move.x = (yy * slopeX - xy * slopeY) / determinant
  move.y = (xx * slopeY - xy * slopeX) / determinant
  move.value = power + move.x * slopeX + move.y * slopeY
  return xx > 0 && determinant > 0
}

const MOST_MOVES = 6
/** In grid steps. The error after such a move is under its square, or 0.02° of direction. */
const LAST_MOVE = 0.05
/** Within a step, a parabola's top is hardly below the lobe's. */
const PARABOLA_SHARE = 0.97

export const withValues = (beam: VectorBeam) => ({
  geometry: beam.geometry,
  at: (point: Vec3): number => powerToward(beam, point),
})

/** The top along a flat array's horizon, near a peak that lies beyond it. */
function climbRim(beam: VectorBeam, peak: Vec3, steps: Vec3): Lobe {
  let direction = normalize(peak)
  for (let count = 0; count < MOST_MOVES; count++) {
    const along = cross(beam.geometry.axes[2], direction)
    if (!findMove(beam, direction, true, along) || Math.abs(move.x) > steps[0]) break
    direction = normalize(addScaled(direction, along, move.x))
    if (Math.abs(move.x) < LAST_MOVE * steps[0])
      return { direction, value: move.value, clamped: true, reach: norm(peak) }
  }
  return refineLobe(withValues(beam), peak, steps)
}

/** As `refineLobe`, which it leaves awkward slopes to. It gives up on a lobe that will not reach `least`. */
export function climbLobe(beam: VectorBeam, start: Vec3, steps: Vec3, least = 0): Lobe {
  const { geometry } = beam
  const { rank } = geometry
  let point = start
  for (let count = 0; count < MOST_MOVES; count++) {
    const axes = rank === 3 ? tangents(point) : geometry.axes
    if (!findMove(beam, point, rank === 3, axes[0], rank > 1 ? axes[1] : undefined)) break
    const size = Math.max(Math.abs(move.x) / steps[0], Math.abs(move.y) / steps[1])
    const share = Math.min(1, 1 / size)
    point = addScaled(addScaled(point, axes[0], share * move.x), axes[1], share * move.y)
    if (rank === 3) point = normalize(point)
    if (size < 1 && move.value < PARABOLA_SHARE * least) return { direction: point, value: move.value, clamped: false }
    if (size > LAST_MOVE) continue
    if (rank === 3 || norm(point) <= 1)
      return { direction: liftToSphere(geometry, point), value: move.value, clamped: false }
    if (rank === 2) return climbRim(beam, point, steps)
    break
  }
  return refineLobe(withValues(beam), point, steps)
}
