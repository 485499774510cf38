import { bisector } from 'd3-array'
import type { TrackRow } from '../main/engine/track/row'
import type { Range } from './axis'

/** The rows of one source by one estimator, in time order. */
export interface Trace {
  name: string
  colour: string
  rows: TrackRow[]
  /** The rows whose predictions draw the orbit, if not its own. */
  orbitRows?: TrackRow[]
  /** A simulation's truth, rather than a measurement. */
  dashed?: boolean
}

const byTime = bisector((row: { timeS: number }) => row.timeS)

/** The rows in a span, and one more on each side so that lines reach its edges. */
export function rowsWithin<Row extends { timeS: number }>(rows: Row[], [fromS, toS]: Range): Row[] {
  return rows.slice(Math.max(0, byTime.left(rows, fromS) - 1), byTime.right(rows, toS) + 1)
}

/** A source's rows begin only when it first appears, so they are found by their time and not by their index. */
export function rowAt(rows: TrackRow[], timeS: number): TrackRow | undefined {
  const row = rows[byTime.left(rows, timeS)]
  return row?.timeS === timeS ? row : undefined
}

/** Source n is at index n − 1, so that it keeps its colour even if an earlier one has no rows. */
export function splitBySource(rows: TrackRow[]): TrackRow[][] {
  const sources: TrackRow[][] = []
  for (const row of rows) {
    while (sources.length < row.source) sources.push([])
    sources[row.source - 1].push(row)
  }
  return sources
}

export const traceName = (estimator: string, index: number, sources: number): string =>
  sources > 1 ? `${estimator} ${index + 1}` : estimator

/** For an overlay, whose ambiguous rows would bury the track beneath. */
export const withoutDoubts = (row: TrackRow): TrackRow =>
  row.status === 'ambiguous' && !row.cone
    ? { timeS: row.timeS, source: row.source, status: row.status, flags: [] }
    : row
