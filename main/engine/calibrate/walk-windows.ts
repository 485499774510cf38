// The windows of a logged walk: what each heard, what the log says it should have, and the azimuth between the two.

import { curvedPhaseRad, feedPhaseRad, steeringPhaseRad } from '../array/manifold'
import { positionsOf, type Station } from '../array/station'
import { toRadians } from '../core/angles'
import { combine, energyOf } from '../core/complex-matrix'
import { fromPolar, inner, type Phasors, times } from '../core/phasors'
import { argMax, mean, sum } from '../core/statistics'
import { norm, scale, subtract, toAngles, type Vec3 } from '../core/vector'
import type { Look } from '../sky/orbit'
import type { Pair } from './mixing'
import type { Sample } from './model'

export interface LoggedSample extends Pair {
  sample: Sample
  azimuthDeg: number
  /** Of `heard` before it was scaled, over the noise. */
  energy: number
  /** `wave`, had the transmitter been so much further clockwise. */
  turned(turnDeg: number): Phasors
}

/** Three equally weighted instants that average a cubic exactly (Chebyshev), as shares of a window from its centre. */
const INSTANTS = [-1, 0, 1].map((side) => side * Math.SQRT1_2 * 0.5)
/** No log is better than about a degree of phase, so a near, loud stretch must not outweigh the rest of the walk. */
const LOG_ERROR_RAD = toRadians(1)
/** A window that keeps less of its power was smeared over radians of phase, which three instants cannot follow. */
const LEAST_KEPT = 0.6
/** A sliver of a wide signal has so few looks that its energy, and so its direction, may be of any instant in the window. */
const LEAST_PART_SHARE = 0.2

function turnedBy([east, north, up]: Vec3, turnDeg: number): Vec3 {
  const [cos, sin] = [Math.cos(toRadians(turnDeg)), Math.sin(toRadians(turnDeg))]
  return [east * cos + north * sin, north * cos - east * sin, up]
}

/** What ideal antennas hear, averaged over some looks. Phase is against their middle, whose own drift is the signal's. */
export function idealWaves(station: Station): (looks: Look[], audioHz: number, turnDeg?: number) => Phasors {
  const leadsS = positionsOf(station).map((position) => scale(position, 1 / station.waveSpeedMps))
  return (looks, audioHz, turnDeg = 0) => {
    const frequencyHz = station.receiver.localOscillatorHz + audioHz
    const wave = new Float64Array(2 * leadsS.length)
    for (const look of looks) {
      const [direction, rangeS] = [turnedBy(look.direction, turnDeg), look.rangeM / station.waveSpeedMps]
      const isNear = Number.isFinite(rangeS)
      const phasesRad = leadsS.map((leadS) =>
        isNear
          ? curvedPhaseRad(leadS, frequencyHz, direction, rangeS)
          : steeringPhaseRad(leadS, frequencyHz, direction),
      )
      const middleRad = mean(phasesRad)
      leadsS.forEach((leadS, i) => {
        const size = (isNear ? rangeS / norm(subtract(scale(direction, rangeS), leadS)) : 1) / looks.length
        wave[2 * i] += size * Math.cos(phasesRad[i] - middleRad)
        wave[2 * i + 1] += size * Math.sin(phasesRad[i] - middleRad)
      })
    }
    return wave
  }
}

/** The samples whose whole window the log covers, with the station's present offsets taken out. */
export function loggedSamples(
  station: Station,
  samples: Sample[],
  windowS: number,
  lookAt: (timeS: number) => Look | undefined,
): LoggedSample[] {
  const { elements, receiver } = station
  const waveOf = idealWaves(station)
  const strongest = new Map<number, number>()
  for (const { timeS, weights } of samples) strongest.set(timeS, Math.max(strongest.get(timeS) ?? 0, sum(weights)))
  return samples.flatMap((sample) => {
    const { timeS, audioHz, weights, phasesRad } = sample
    if (sum(weights) < LEAST_PART_SHARE * (strongest.get(timeS) ?? 0)) return []
    const looks = INSTANTS.flatMap((share) => lookAt(timeS + share * windowS) ?? [])
    if (looks.length < INSTANTS.length) return []
    const wave = waveOf(looks, audioHz)
    if (!(energyOf(wave) > LEAST_KEPT * energyOf(waveOf([looks[1]], audioHz)))) return []
    const heard = fromPolar(
      elements.length,
      // A phase's weight is twice the power over the noise.
      (i) => Math.sqrt(weights[i] / 2),
      (i) => phasesRad[i] - feedPhaseRad(elements[i], receiver.localOscillatorHz, audioHz),
    )
    const energy = energyOf(heard)
    if (!(energy > 0)) return []
    return {
      sample,
      energy,
      wave,
      heard: times(heard, energy ** -0.5),
      weight: 1 / (1 / energy + (2 * LOG_ERROR_RAD ** 2) / elements.length),
      azimuthDeg: toAngles(looks[1].direction).azimuthDeg,
      turned: (turnDeg: number) => waveOf(looks, audioHz, turnDeg),
    }
  })
}

/** Fine enough for the lobes of an array ten wavelengths wide. */
const SCAN_STEP_DEG = 2
/** Of two turns that fit alike, such as a line's mirror images, the smaller is meant. */
const PENALTY_PER_DEG = 1e-4

/** The turn at which a match, of at most 1, is best. */
export function bestTurnDeg(match: (turnDeg: number) => number): number {
  const turnsDeg = Array.from({ length: 360 / SCAN_STEP_DEG }, (_, k) => k * SCAN_STEP_DEG - 180)
  let bestDeg = turnsDeg[argMax(turnsDeg.map((turnDeg) => match(turnDeg) - PENALTY_PER_DEG * Math.abs(turnDeg)))]
  for (let stepDeg = SCAN_STEP_DEG / 2; stepDeg > 1e-3; stepDeg /= 2) {
    const near = [bestDeg, bestDeg - stepDeg, bestDeg + stepDeg]
    bestDeg = near[argMax(near.map(match))]
  }
  return bestDeg
}

/** The azimuth that this matrix would give at the logged elevation, less the logged one. */
export const azimuthErrorDeg = (columns: Phasors[], { heard, turned }: LoggedSample): number =>
  bestTurnDeg((turnDeg) => {
    const model = combine(columns, turned(turnDeg))
    return sum(inner(model, heard).map((part) => part ** 2)) / energyOf(model)
  })
