import { LIGHT_SPEED_MPS } from '../array/station'
import type { Vec3 } from '../core/vector'
import type { Look } from '../sky/orbit'
import type { Modulation } from './waveforms'

/** Which way a circular wave turns, seen from above: 1 is clockwise. */
export type Sense = 1 | -1

/** A simulated signal at an instant. */
export interface SourceState {
  direction: Vec3
  /** Cycles gained on the station's nominal carrier. */
  cycles: number
  /** 1 has the C/N0 that the simulation states. */
  amplitude: number
  /** The same at every instant. Absent for a tone. */
  modulation?: Modulation
  /** How long the modulation has been on its way. What that does to the carrier is already in `cycles`. */
  delayS?: number
  /** Absent unless it is one of the two magneto-ionic rays. */
  sense?: Sense
}

export type Source = (timeS: number) => SourceState

export const fixedSource =
  (direction: Vec3, offsetHz = 0, startCycles = 0): Source =>
  (timeS) => ({ direction, cycles: startCycles + offsetHz * timeS, amplitude: 1 })

/** A satellite with its Doppler shift, silent below the horizon. */
export const orbitingSource =
  (view: (timeS: number) => Look, carrierHz: number, offsetHz = 0): Source =>
  (timeS) => {
    const { direction, rangeM } = view(timeS)
    const cycles = offsetHz * timeS - (rangeM * carrierHz) / LIGHT_SPEED_MPS
    return { direction, cycles, amplitude: Number(direction[2] > 0), delayS: rangeM / LIGHT_SPEED_MPS }
  }
