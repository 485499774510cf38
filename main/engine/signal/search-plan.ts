import { motionOf } from '../array/motion'
import { channelsOf, feedsOf, hasEchoes, isRadio, positionsOf, type Station } from '../array/station'
import { DiagnosticError } from '../core/diagnostics'
import { norm, subtract } from '../core/vector'
import type { Capture } from './capture'
import { toBaseband } from './front-end'
import { type Band, planBaseband, recordedBand, searchBand } from './plan'
import { CLUTTER_KINDS, type SearchPlan, type Signal } from './window'

/** Over this many cycles of delay, one steering vector leaves 28 dB less in a second component. */
const STEERING_CYCLES = 1 / 16

/** Above this, distant lightning is lost in galactic noise (ITU-R P.372), and bursts are more often packets. */
const STATIC_BELOW_HZ = 50e6

/** Rounded to a power of two, so that dragging a delay does not repeat the detection. */
function steeringHzOf(station: Station, bandHz: number): number {
  const positions = positionsOf(station)
  const acrossM = Math.max(...positions.map((a) => Math.max(...positions.map((b) => norm(subtract(a, b))))))
  const delaysS = feedsOf(station).map((feed) => feed.cableDelayNs * 1e-9 + feed.audioDelayUs * 1e-6)
  const spreadS = acrossM / station.waveSpeedMps + Math.max(...delaysS) - Math.min(...delaysS)
  return 2 ** Math.round(Math.log2(Math.min(STEERING_CYCLES / spreadS, 4 * bandHz)))
}

function narrowed(widest: Band, wanted: Band = widest, code: 'band-outside-station' | 'band-not-recorded'): Band {
  const band: Band = [Math.max(widest[0], wanted[0]), Math.min(widest[1], wanted[1])]
  if (band[0] < band[1]) return band
  throw new DiagnosticError({ code, lowHz: widest[0], highHz: widest[1] })
}

/** The station as if it searched the whole recorded band, or a part of that. */
export function searchingAnywhere(station: Station, { sampleRateHz }: Capture, wanted?: Band): Station {
  const [lowHz, highHz] = narrowed(recordedBand(station.receiver, sampleRateHz), wanted, 'band-not-recorded')
  const carrierHz = station.receiver.localOscillatorHz + (lowHz + highHz) / 2
  return { ...station, receiver: { ...station.receiver, carrierHz, searchHalfWidthHz: (highHz - lowHz) / 2 } }
}

/** `wanted` narrows the station's band. */
export function planSearch(capture: Capture, station: Station, windowS: number, wanted?: Band): SearchPlan {
  const plan = planBaseband(capture, station.receiver, channelsOf(station), windowS)
  return {
    plan,
    band: narrowed(searchBand(station.receiver, capture.sampleRateHz), wanted, 'band-outside-station'),
    fastestDriftHzPerS: motionOf(station).driftHzPerS,
    steeringHz: steeringHzOf(station, 2 * plan.passHz),
    echoes: hasEchoes(station),
    hasStatic: isRadio(station) && station.receiver.carrierHz < STATIC_BELOW_HZ,
    // In a room the noise is echoes, which come from everywhere.
    removes: CLUTTER_KINDS.filter((kind) => kind !== 'local-noise' || !hasEchoes(station)),
  }
}

/** A signal that is filtered as it is read, with nothing kept. */
export const directSignal = (capture: Capture, search: SearchPlan): Signal => ({
  ...search,
  capture,
  read: (first, length) => toBaseband(capture, search.plan, first, length),
})
