import { toRadians } from '../core/angles'
import { isRadio, type Station } from './station'

/** The most that a station's sources are expected to move. */
export interface Motion {
  driftHzPerS: number
  turnRadPerS: number
}

/** A satellite overhead at 400 km. Its drift is taken as no less than at 14 MHz, since transmitters wander too. */
const satellite = (carrierHz: number): Motion => ({
  driftHzPerS: 4.75e-7 * Math.max(carrierHz, 14.1e6),
  turnRadPerS: toRadians(1.2),
})

/**
 * A talker, heard around 2 kHz, who walks past 3 m away at 1 m/s or gains that speed in a second. Longer waves come
 * from larger scenes, which change more slowly in proportion.
 */
const talker = (carrierHz: number): Motion => ({ driftHzPerS: carrierHz / 300, turnRadPerS: carrierHz / 2000 / 3 })

export const motionOf = (station: Station): Motion =>
  (isRadio(station) ? satellite : talker)(station.receiver.carrierHz)
