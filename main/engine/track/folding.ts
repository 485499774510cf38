import type { Receiver } from '../array/station'
import { wrap } from '../core/angles'
import type { Warning } from '../core/diagnostics'
import { parallelSum } from '../core/vector'
import { type Bearing, phaseInformation } from '../estimate/bearing'

// Real samples cannot tell a tone from its mirror image about zero or half the sample rate, and the image's phases
// are reversed, which turns its azimuth by 180°.

/** Whether the station's band also holds a frequency that would be recorded as this one. */
export function hasImage(receiver: Receiver, sampleRateHz: number, audioHz: number): boolean {
  if (receiver.sampling === 'iq') return false
  return [-audioHz, Math.sign(audioHz) * sampleRateHz - audioHz].some((imageHz) => {
    const frequencyHz = receiver.localOscillatorHz + imageHz
    return frequencyHz > 0 && Math.abs(frequencyHz - receiver.carrierHz) < receiver.searchHalfWidthHz
  })
}

export function foldingWarnings(receiver: Receiver, sampleRateHz: number): Warning[] {
  const toneHz = Math.abs(receiver.carrierHz - receiver.localOscillatorHz)
  const reachHz = receiver.searchHalfWidthHz
  const isPastOscillator = receiver.localOscillatorHz > 0 && reachHz > toneHz
  if (receiver.sampling === 'iq' || !(isPastOscillator || toneHz + reachHz > sampleRateHz / 2)) return []
  return [{ code: 'band-folds', isPastOscillator }]
}

/** A higher one turns a phase by under 2°. */
const HIGHEST_HARMONIC = 31
/** Up to this order a harmonic can move the phases far enough to change the lobe. */
const RUINOUS_HARMONIC = 7

/**
 * Clipping leaves a tone's phase alone unless one of its odd harmonics folds onto it. The kth is at most 1/k as
 * strong, and so turns the phase by at most 1/k radians.
 */
export function allowForHarmonics(
  bearing: Bearing,
  receiver: Receiver,
  sampleRateHz: number,
  windowS: number,
): Bearing {
  const { audioHz, geometry } = bearing
  for (let order = 3; order <= HIGHEST_HARMONIC; order += 2) {
    if (![order - 1, order + 1].some((n) => Math.abs(wrap(n * audioHz, sampleRateHz)) * windowS < 2)) continue
    const weights = geometry.active.map((isActive) => Number(isActive) * order ** 2)
    const systematic = phaseInformation(geometry, receiver.carrierHz, weights)
    return {
      ...bearing,
      information: parallelSum(bearing.information, systematic),
      flags: order <= RUINOUS_HARMONIC ? [...bearing.flags, 'harmonic'] : bearing.flags,
    }
  }
  return bearing
}
