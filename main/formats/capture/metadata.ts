import type { Station } from '../../engine/array/station'

/** Samples that a recorder lost. */
export interface Overrun {
  frame: number
  /** Absent if the back end could not tell. */
  lostS?: number
  /** On the last mark of a file that had no room for more: how many losses followed. */
  unmarkedAfter?: number
}

/** What a capture says about itself, each fact with where it was found. */
export interface Metadata {
  /** Without a stated zone, `ms` is the recorder's wall clock read as if it were UTC. */
  start?: { ms: number; isZoneStated: boolean; from: string }
  /** The radio frequency that the recorder was tuned to. */
  frequency?: { hz: number; from: string }
  /** Where it was tuned elsewhere part way through, by stored frame and in order. */
  retunes?: { frame: number; hz: number }[]
  /** One for each channel; empty where it has none. */
  channelNames?: { names: string[]; from: string }
  station?: Station
  overruns?: Overrun[]
  /** The number of its first sample in the stream that it was cut from. */
  streamIndex?: number
  /** The GPS second of the week of its first sample. It takes a rough start to say which week. */
  gpsWeekS?: number
  isSimulated?: boolean
  /** Whether its channels are I/Q pairs, where the format says. */
  isComplex?: boolean
}

/** Earlier sources win, except that a start with its zone beats one without. */
export function mergeMetadata(sources: Metadata[]): Metadata {
  const defined = sources.map((source) =>
    Object.fromEntries(Object.entries(source).filter(([, value]) => value !== undefined)),
  )
  const merged: Metadata = Object.assign({}, ...defined.reverse())
  const start = sources.find((source) => source.start?.isZoneStated)?.start
  if (!start) return merged
  return { ...merged, start: merged.gpsWeekS === undefined ? start : gpsStart(merged.gpsWeekS, start.ms) }
}

const WEEK_MS = 604_800_000
const GPS_EPOCH_MS = Date.UTC(1980, 0, 6)
/** GPS time has been 18 s ahead of UTC since 2017, and was 17 s ahead when the first KiwiSDR was made. */
const leapMs = (ms: number): number => (ms < Date.UTC(2017, 0) ? 17_000 : 18_000)

function gpsStart(weekS: number, roughMs: number): Metadata['start'] {
  const inFirstWeekMs = GPS_EPOCH_MS + 1000 * weekS - leapMs(roughMs)
  const ms = inFirstWeekMs + WEEK_MS * Math.round((roughMs - inFirstWeekMs) / WEEK_MS)
  return { ms, isZoneStated: true, from: 'its GPS stamps' }
}

/** Of tunings in order, those that are a change. */
export function retunesOf(tunings: NonNullable<Metadata['retunes']>): Metadata['retunes'] {
  const changes = tunings.filter(({ hz }, i) => i > 0 && hz !== tunings[i - 1].hz)
  return changes.length > 0 ? changes : undefined
}

/** A start, unless the clock had plainly never been set. */
export const startAt = (ms: number, isZoneStated: boolean, from: string): Metadata['start'] =>
  ms > Date.UTC(1971, 0) && ms < Date.UTC(2200, 0) ? { ms, isZoneStated, from } : undefined

export const tunedTo = (hz: number, from: string): Metadata['frequency'] =>
  hz > 0 && hz < 1e12 ? { hz, from } : undefined
