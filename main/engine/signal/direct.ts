import { channelsOf, type Station } from '../array/station'
import { fastestDriftHzPerS } from '../detect/tone/drift'
import type { Capture } from './capture'
import { toBaseband } from './front-end'
import { planBaseband, searchBand } from './plan'
import type { Signal } from './window'

/** A short capture's signal, filtered as it is read, with nothing kept. */
export function directSignal(capture: Capture, station: Station, windowS: number): Signal {
  const { receiver } = station
  const plan = planBaseband(capture, receiver, channelsOf(station), windowS)
  return {
    capture,
    plan,
    band: searchBand(receiver, capture.sampleRateHz),
    fastestDriftHzPerS: fastestDriftHzPerS(receiver.carrierHz),
    read: (first, length) => toBaseband(capture, plan, first, length),
  }
}
