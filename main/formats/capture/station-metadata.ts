import { feedNames } from '../../engine/array/calibration-record'
import { feedsOf, type Station } from '../../engine/array/station'
import type { Metadata } from './metadata'

/** What a new capture should say of itself: its start in UTC, its station, and what each channel is wired to. */
export function newMetadata(
  channels: number,
  startMs: number | undefined,
  station: Station | undefined,
  isSimulated: boolean,
): Metadata {
  const from = 'the recording'
  const names = Array.from({ length: channels }, (_, i) => `Channel ${i + 1}`)
  const parts = station?.receiver.sampling === 'iq' ? [' I', ' Q'] : ['']
  const wired = station ? feedNames(station) : []
  for (const [i, { channel }] of (station ? feedsOf(station) : []).entries()) {
    for (const [k, part] of parts.entries()) names[(channel - 1) * parts.length + k] = wired[i] + part
  }
  const start = startMs === undefined ? undefined : { ms: startMs, isZoneStated: true, from }
  return {
    start,
    station,
    isSimulated: isSimulated || undefined,
    channelNames: { names: names.slice(0, channels), from },
  }
}
