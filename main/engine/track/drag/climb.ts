// The top of a lobe of one vector's beam, by Newton's method: a tenth of the work of a climb that knows only values.
import type { Geometry } from '../../array/geometry'
import { steeringPhaseRad } from '../../array/manifold'
import type { Phasors } from '../../core/phasors'
import { addScaled, dot, normalize, tangents, type Vec3 } from '../../core/vector'
import { type Lobe, liftToSphere, refineLobe } from '../../estimate/search/refine'

/** |aᴴ·v|², with a the unit phasors of a plane wave. */
export interface VectorBeam {
  geometry: Geometry
  frequencyHz: number
  vector: Phasors
}

export function powerToward({ geometry: { leadsS }, frequencyHz, vector }: VectorBeam, point: Vec3): number {
  let re = 0
  let im = 0
  for (let i = 0; i < leadsS.length; i++) {
    const phaseRad = steeringPhaseRad(leadsS[i], frequencyHz, point)
    const cos = Math.cos(phaseRad)
    const sin = Math.sin(phaseRad)
    re += vector[2 * i] * cos + vector[2 * i + 1] * sin
    im += vector[2 * i + 1] * cos - vector[2 * i] * sin
  }
  return re * re + im * im
}

/** The move along two axes to the top of the beam's parabola, and the value there. None where it has no top. */
function newtonMove({ geometry, frequencyHz, vector }: VectorBeam, point: Vec3, first: Vec3, second: Vec3) {
  const { leadsS, rank } = geometry
  // The sum, and its moments in each element's slopes of phase, p and q, along the axes.
  let re = 0
  let im = 0
  let pRe = 0
  let pIm = 0
  let qRe = 0
  let qIm = 0
  for (let i = 0; i < leadsS.length; i++) {
    const phaseRad = steeringPhaseRad(leadsS[i], frequencyHz, point)
    const cos = Math.cos(phaseRad)
    const sin = Math.sin(phaseRad)
    terms[3 * i] = vector[2 * i] * cos + vector[2 * i + 1] * sin
    terms[3 * i + 1] = vector[2 * i + 1] * cos - vector[2 * i] * sin
    terms[3 * i + 2] = phaseRad
    re += terms[3 * i]
    im += terms[3 * i + 1]
  }
  let pp = 0
  let pq = 0
  let qq = 0
  let outward = 0
  for (let i = 0; i < leadsS.length; i++) {
    const p = steeringPhaseRad(leadsS[i], frequencyHz, first)
    const q = steeringPhaseRad(leadsS[i], frequencyHz, second)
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
  const slopeY = rank > 1 ? qIm * re - qRe * im : 0
  const bend = rank === 3 ? outward : 0
  const xx = pp - pRe * pRe - pIm * pIm + bend
  const xy = rank > 1 ? pq - pRe * qRe - pIm * qIm : 0
  const yy = rank > 1 ? qq - qRe * qRe - qIm * qIm + bend : 1
  const determinant = xx * yy - xy * xy
  if (!(xx > 0 && determinant > 0)) return undefined
  const x = (yy * slopeX - xy * slopeY) / determinant
  const y = (xx * slopeY - xy * slopeX) / determinant
  return { x, y, value: re * re + im * im + x * slopeX + y * slopeY }
}

/** Each element's phasor against the wave, and the wave's phase. */
let terms = new Float64Array(0)

const MOST_MOVES = 6
/** In grid steps. The error after such a move is under its square, or 0.01° of direction. */
const LAST_MOVE = 0.02

export const withValues = (beam: VectorBeam) => ({
  geometry: beam.geometry,
  at: (point: Vec3): number => powerToward(beam, point),
})

/** As `refineLobe`, which it leaves the horizon and awkward slopes to. */
export function climbLobe(beam: VectorBeam, start: Vec3, steps: Vec3): Lobe {
  const { geometry } = beam
  if (terms.length < 3 * geometry.leadsS.length) terms = new Float64Array(3 * geometry.leadsS.length)
  let point = start
  for (let count = 0; count < MOST_MOVES; count++) {
    const axes = geometry.rank === 3 ? tangents(point) : geometry.axes
    const move = newtonMove(beam, point, axes[0], axes[1])
    if (!move) break
    const size = Math.max(Math.abs(move.x) / steps[0], Math.abs(move.y) / steps[1])
    const share = Math.min(1, 1 / size)
    point = addScaled(addScaled(point, axes[0], share * move.x), axes[1], share * move.y)
    if (geometry.rank === 3) point = normalize(point)
    if (size > LAST_MOVE) continue
    if (geometry.rank < 3 && dot(point, point) > 1) break
    return { direction: liftToSphere(geometry, point), value: move.value, clamped: false }
  }
  return refineLobe(withValues(beam), point, steps)
}
