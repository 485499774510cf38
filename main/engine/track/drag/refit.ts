// Fits one plane wave to a wavefront again as a cable delay changes, by the same rules as the full search.
import { columnsOf, identityColumns } from '../../array/coupling'
import type { Geometry } from '../../array/geometry'
import { feedPhaseRad, type Manifold } from '../../array/manifold'
import { TURN } from '../../core/angles'
import { combine, leastSquares } from '../../core/complex-matrix'
import { type Phasors, powerAt } from '../../core/phasors'
import { type Mat3, scaleMatrix } from '../../core/vector'
import { type Bearing, chooseLobe, phaseInformation, RIVAL_MARGIN } from '../../estimate/bearing'
import { judgeResidual } from '../../estimate/residual'
import type { Lobe } from '../../estimate/search/refine'
import { lobesAfter, type Sky, skyOf, type TurningBeam, turningBeam } from './turning-beam'
import type { Wavefront } from './wavefronts'

export interface Refit {
  beam: TurningBeam
  audioHz: number
  /** Of working elements. */
  count: number
  /** The turn for each nanosecond added to the moving delay. */
  radPerNs: number
  /** What noise alone leaves of the direction, where the wave's amplitude is 1. */
  unitInformation: Mat3
}

/** Frequencies so close that no phase differs by more than about this share a sky. */
const SAME_SKY_RAD = 0.05

export function createRefitter(manifold: Manifold) {
  const { station } = manifold
  const identity = identityColumns(station.elements.length)
  // A cable comes after the coupling, so it turns its element's share of every antenna's phasor.
  const mixing = station.coupling && columnsOf(station.coupling)
  const shares = mixing ? leastSquares(mixing, identity) : identity
  const skies = new Map<Geometry, Map<number, Sky>>()

  /** A sky only starts the climbs. */
  function skyAt(geometry: Geometry, frequencyHz: number): Sky {
    const known = skies.get(geometry) ?? new Map<number, Sky>()
    const bucket = Math.round((TURN * frequencyHz * geometry.spreadsS[0]) / SAME_SKY_RAD)
    const sky = known.get(bucket) ?? skyOf(geometry, frequencyHz)
    skies.set(geometry, known.set(bucket, sky))
    return sky
  }

  /** With `addedNs` on each element's cable, ready for more on that of the element `moving`. */
  return ({ audioHz, phasors, gains }: Wavefront, addedNs: number[], moving: number): Refit => {
    const geometry = manifold.geometry(gains.map(Boolean))
    const frequencyHz = manifold.frequencyHz(audioHz)
    const oneNs = { channel: 0, cableDelayNs: 1, audioDelayUs: 0, phaseOffsetDeg: 0 }
    const radPerNs = -feedPhaseRad(oneNs, station.receiver.localOscillatorHz, audioHz)
    const fed: Phasors = mixing ? combine(mixing, Float64Array.from(phasors)) : Float64Array.from(phasors)
    const still = new Float64Array(fed.length)
    const turning = new Float64Array(fed.length)
    for (let k = 0; k < gains.length; k++) {
      const cos = Math.cos(radPerNs * addedNs[k])
      const sin = Math.sin(radPerNs * addedNs[k])
      const re = fed[2 * k] * cos - fed[2 * k + 1] * sin
      const im = fed[2 * k] * sin + fed[2 * k + 1] * cos
      const part = k === moving ? turning : still
      const share = shares[k]
      for (let i = 0; i < gains.length; i++) {
        part[2 * i] += gains[i] * (share[2 * i] * re - share[2 * i + 1] * im)
        part[2 * i + 1] += gains[i] * (share[2 * i] * im + share[2 * i + 1] * re)
      }
    }
    const weights = gains.map((gain, i) => 2 * gain * Math.sqrt(phasors[2 * i] ** 2 + phasors[2 * i + 1] ** 2))
    return {
      beam: turningBeam(geometry, frequencyHz, skyAt(geometry, frequencyHz), still, turning),
      audioHz,
      count: gains.filter(Boolean).length,
      radPerNs,
      unitInformation: phaseInformation(geometry, frequencyHz, weights),
    }
  }
}

/** The amplitude of a lobe's wave, and the verdict on what it leaves. */
function judge({ beam: { geometry, vector }, count }: Refit, { value, clamped }: Lobe) {
  let perfect = 0
  for (let i = 0; 2 * i < vector.length; i++) perfect += Math.sqrt(powerAt(vector, i))
  const amplitude = Math.sqrt(value) / count
  const { misfit, flags, unit } = judgeResidual({
    chiSquare: 4 * amplitude * (perfect - Math.sqrt(value)),
    freedom: count - 1 - Math.min(2, geometry.rank) + Number(clamped),
    meanWeight: (2 * amplitude * perfect) / count,
    isOfThree: count === 3 && geometry.rank === 2,
  })
  return { amplitude, misfit, flags, unit: unit * count }
}

/** One rival makes a row doubtful. A sector may rule out many, and needs to know of them. */
const ENOUGH_LOBES = 2
const ENOUGH_FOR_SECTOR = 40

/** The bearing with so much more on the moving delay. Its information is that of noise alone, whatever its misfit. */
export function refitted(refit: Refit, addedNs: number, { sector }: Manifold): Bearing {
  const { beam, audioHz, radPerNs, unitInformation } = refit
  const { geometry } = beam
  const floorOf = (best: Lobe): number => best.value - RIVAL_MARGIN * judge(refit, best).unit
  const lobes = lobesAfter(beam, radPerNs * addedNs, floorOf, sector ? ENOUGH_FOR_SECTOR : ENOUGH_LOBES)
  const { amplitude, misfit, flags, unit } = judge(refit, lobes[0])
  const { direction, reach, rivals, flags: ofLobe } = chooseLobe(geometry, lobes, unit, sector)
  const information = scaleMatrix(unitInformation, amplitude)
  return { geometry, direction, reach, rivals, information, misfit, flags: flags.concat(ofLobe), audioHz, snr: 0 }
}
