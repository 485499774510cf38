import type { Geometry } from '../array/geometry'
import { type Manifold, steeringSlopeRad } from '../array/manifold'
import { isInSector, type Sector } from '../array/sector'
import type { Station } from '../array/station'
import { toDegrees, toRadians, wrap } from '../core/angles'
import { DiagnosticError } from '../core/diagnostics'
import { memoize } from '../core/memoize'
import { type Angles, addScaled, dot, scale, tangents, toAngles, toDirection, type Vec3 } from '../core/vector'
import type { CellSignature } from '../signal/signatures'
import { CELL_BYTES, type CellBearing, packCell, TOLERANCE_DEG } from './cell-bytes'
import { beamOf } from './search/beam'
import { findLobes } from './search/lobes'

/** For one direction. An array tells up to some hundred apart, so under one cell of noise in a thousand passes. */
const FALSE_ALARM = 1e-5
/** No array's phases are known better than about 3°, however strong the signal. */
const LEAST_PHASE_VARIANCE = toRadians(3) ** 2
/** Phases that miss the best plane wave by more than about 22° RMS are of several waves, or of a wrong station. */
const LEAST_MATCH = 0.85
/** A lobe so much worse in χ² has under a thousandth of the chance. */
const NEGLIGIBLE_CHI_SQUARE = 14
const CONE_STEPS = 12

/** The share of the power that one plane wave explains in noise is Beta(looks, looks·(elements − 1)). Its limit. */
export const leastShareOf = memoize((elements: number, looks: number): number => {
  const trials = looks * elements - 1
  for (let share = 1 / elements; share < 1; share += 0.002) {
    let [term, tail] = [(1 - share) ** trials, 0]
    for (let k = 0; k < looks; k++) {
      tail += term
      term *= ((trials - k) / (k + 1)) * (share / (1 - share))
    }
    if (tail < FALSE_ALARM) return share
  }
  return Number.POSITIVE_INFINITY
})

/** A second loop has another pattern than the elements, and takes no part. */
export const withoutSecondLoops = (station: Station): Station => ({
  ...station,
  elements: station.elements.map((element) => ({ ...element, secondLoop: undefined })),
})

/** A direction that may be the true one. */
interface Candidate extends Angles {
  weight: number
  azimuthSdDeg: number
  elevationSdDeg: number
}

/** The chance of a normal error within the tolerance, by the logistic approximation, which is good to 0.02. */
function chanceWithin(offDeg: number, sdDeg: number): number {
  const below = (limitDeg: number): number => 1 / (1 + Math.exp((-1.702 * (limitDeg - offDeg)) / sdDeg))
  return below(TOLERANCE_DEG) - below(-TOLERANCE_DEG) || 0
}

/** The directions that a straight array cannot tell from this one, at elevations throughout the sector. */
function coneOf([axis]: Geometry['axes'], direction: Vec3, sector: Sector): Vec3[] {
  const [lowDeg, highDeg] = sector.elevationsDeg.map((limitDeg) => Math.max(0, limitDeg))
  const steps = highDeg > lowDeg ? CONE_STEPS : 0
  return Array.from({ length: steps + 1 }, (_, i) => lowDeg + (i && ((highDeg - lowDeg) * i) / steps)).flatMap(
    (elevationDeg) => {
      const rad = toRadians(elevationDeg)
      const cosine = (dot(direction, axis) - axis[2] * Math.sin(rad)) / (Math.hypot(axis[0], axis[1]) * Math.cos(rad))
      if (!(Math.abs(cosine) <= 1)) return []
      const [alongDeg, offDeg] = [toAngles(axis).azimuthDeg, toDegrees(Math.acos(cosine))]
      return [-offDeg, offDeg].map((off) => toDirection({ azimuthDeg: alongDeg + off, elevationDeg }))
    },
  )
}

/** The directions that give the same phases as this one. Only here does the sector count, so that it moves nothing in. */
function twinsOf({ axes, rank }: Geometry, direction: Vec3, sector?: Sector): Vec3[] {
  if (rank === 1) return sector ? coneOf(axes, direction, sector).filter((one) => isInSector(sector, one)) : []
  if (rank === 3) return [direction]
  const mirror = addScaled(direction, axes[2], -2 * dot(direction, axes[2]))
  const both = mirror[2] > 1e-6 ? [direction, mirror] : [direction]
  const wanted = sector ? both.filter((one) => isInSector(sector, one)) : both
  return wanted.length > 0 ? wanted : both
}

/** The angles' errors, from how fast the phases change with each. */
function errorsOf(geometry: Geometry, direction: Vec3, frequencyHz: number, variance: number, sector?: Sector) {
  const [clockwise, upward] = tangents(direction)
  const across = scale(clockwise, Math.hypot(direction[0], direction[1]))
  let [aa, ae, ee] = [1e-12, 0, 1e-12]
  for (const leadS of geometry.leadsS) {
    const slope = steeringSlopeRad(leadS, frequencyHz)
    const [a, e] = [dot(slope, across), dot(slope, upward)]
    aa += a * a
    ae += a * e
    ee += e * e
  }
  const sdDeg = (information: number): number => toDegrees(Math.sqrt(variance / Math.max(1e-12, information)))
  // A straight array measures no elevation: its cone's candidates carry that doubt.
  if (geometry.rank === 1 && sector) return { azimuthSdDeg: sdDeg(aa), elevationSdDeg: Number.POSITIVE_INFINITY }
  return { azimuthSdDeg: sdDeg(aa - ae ** 2 / ee), elevationSdDeg: sdDeg(ee - ae ** 2 / aa) }
}

function locateCell(manifold: Manifold, { audioHz, share, looks, phasors }: CellSignature): CellBearing | undefined {
  const geometry = manifold.geometry()
  const elements = geometry.leadsS.length
  const frequencyHz = manifold.frequencyHz(audioHz)
  const vector = manifold.toAntennas(Float64Array.from(phasors), audioHz)
  // Below a direct receiver's zero, a wave's phases are mirrored.
  if (manifold.station.receiver.localOscillatorHz + audioHz < 0)
    for (let i = 1; i < vector.length; i += 2) vector[i] *= -1
  const beam = beamOf(geometry, [{ frequencyHz, vectors: [vector], energy: elements ** 2, interferers: [] }])
  // Each phase's variance: what the noise implies, or what the fit leaves, whichever is more.
  const noiseVariance = ((1 - share) * elements) / (elements - 1) / (2 * looks * share)
  const spare = Math.max(1, elements - 1 - Math.min(2, geometry.rank))
  const varianceAt = (match: number): number =>
    Math.max(LEAST_PHASE_VARIANCE, noiseVariance, ((1 - match) * elements) / spare)
  const lobes = findLobes(beam, {
    floor: ([{ value }]) =>
      value < LEAST_MATCH ? LEAST_MATCH : value - (NEGLIGIBLE_CHI_SQUARE * varianceAt(value)) / elements,
  })
  const match = lobes[0].value
  if (match < LEAST_MATCH || match * share < leastShareOf(elements, looks)) return undefined
  // The best cone misses the sector, so the wave comes from outside it.
  if (twinsOf(geometry, lobes[0].direction, manifold.sector).length === 0) return undefined
  const variance = varianceAt(match)
  const candidates = lobes.flatMap(({ direction, value }): Candidate[] => {
    const weight = Math.exp((elements * (value - match)) / variance / 2)
    const twins = twinsOf(geometry, direction, manifold.sector)
    return twins.map((twin) => ({
      ...toAngles(twin),
      ...errorsOf(geometry, twin, frequencyHz, variance, manifold.sector),
      weight: weight / twins.length,
    }))
  })
  const [best] = candidates
  let [total, azimuthChance, elevationChance] = [0, 0, 0]
  for (const { azimuthDeg, elevationDeg, azimuthSdDeg, elevationSdDeg, weight } of candidates) {
    total += weight
    azimuthChance += weight * chanceWithin(wrap(azimuthDeg - best.azimuthDeg, 360), azimuthSdDeg)
    elevationChance += weight * chanceWithin(elevationDeg - best.elevationDeg, elevationSdDeg)
  }
  return { ...best, azimuthChance: azimuthChance / total, elevationChance: elevationChance / total }
}

/** The direction of each of so many cells, packed. Those with no signature have no chance of being right. */
export function cellBearings(manifold: Manifold, signatures: CellSignature[], cells: number): Uint8Array {
  const bytes = new Uint8Array(CELL_BYTES * cells)
  const { rank } = manifold.geometry()
  if (rank === 0 || (rank === 1 && !manifold.sector)) return bytes
  // In order of frequency, each search grid is built once.
  const hzOf = ({ audioHz }: CellSignature): number => manifold.frequencyHz(audioHz)
  try {
    for (const signature of [...signatures].sort((a, b) => hzOf(a) - hzOf(b))) {
      const bearing = locateCell(manifold, signature)
      if (bearing) bytes.set(packCell(bearing), CELL_BYTES * signature.cell)
    }
  } catch (error) {
    // From some frequency up the array is too many wavelengths wide to search, and the cells stay grey.
    if (!(error instanceof DiagnosticError)) throw error
  }
  return bytes
}
