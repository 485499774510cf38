import type { Site, Station } from '../../engine/array/station'
import { UserError } from '../../engine/core/errors'
import { FLAGS } from '../../engine/core/flags'
import { lostSecondsIn, type TimeGap } from '../../engine/core/gaps'
import { cautionOf } from '../../engine/track/cautions'
import type { TrackRow } from '../../engine/track/row'
import type { Settings } from '../settings'
import { formatTime } from '../time'
import type { Workspace } from '../workspace'
import type { TrackShape } from './track-csv'

/** All that is known of a track before its rows. */
export interface TrackContext extends TrackShape {
  program: string
  createdMs: number
  capture: {
    name: string
    channels: number
    sampleRateHz: number
    frames: number
    gaps?: TimeGap[]
    simulated?: boolean
    files?: { name: string; bytes: number; sha256: string }[]
  }
  station: Station
  /** With the window that was used, whoever chose it. */
  settings: Settings & { windowS: number }
  /** The user's own, each at a time. */
  notes: Workspace['notes']
}

/** From start to end, gaps included. */
export const durationOf = ({ frames, sampleRateHz, gaps = [] }: TrackContext['capture']): number =>
  frames / sampleRateHz + lostSecondsIn(gaps)

/** All that is known of it after them. */
export interface TrackDocument extends TrackContext {
  warnings: string[]
  /** The analysis's notes, such as what it chose. */
  remarks: string[]
}

/** Text set aside on disk, until what must come before it is known. */
export interface Spool {
  add(text: string): void
  read(): Iterable<Uint8Array>
}

/** A track as it is being made. Its rows go by once. */
export interface TrackStream {
  context: TrackContext
  rows: AsyncIterable<TrackRow[]>
  /** For after the last row. It identifies the capture by hashes, which take a while. */
  conclude(): Promise<TrackDocument>
  openSpool(): Spool
}

export type Pieces = AsyncGenerator<string | Uint8Array>

/** Formats with no way to say "ambiguous" get only the rows that are not. */
export const sureRows = (rows: TrackRow[]): TrackRow[] =>
  rows.filter((row) => row.status === 'ok' && row.azimuthDeg !== undefined)

/** What every sure row is flagged with, and its meaning, for a reader who sees no rows' flags. */
export function cautionsOf({ station }: TrackContext): string[] {
  const caution = cautionOf(station)
  return caution ? [`Caution, ${caution.code}: ${FLAGS[caution.code].meaning}`] : []
}

export const utcOf = ({ startMs }: Pick<TrackShape, 'startMs'>, timeS: number): string | undefined =>
  startMs === undefined ? undefined : formatTime(startMs + 1000 * timeS)

export const titleOf = ({ capture }: TrackContext): string =>
  capture.name + (capture.simulated && !/simulated/i.test(capture.name) ? ' (simulated)' : '')

export function siteOf({ station }: TrackContext): Site {
  if (station.site) return station.site
  throw new UserError(`a map needs to know where ${station.name} is. Give the station a site.`)
}
