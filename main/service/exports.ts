import { extname } from 'node:path'
import { UserError } from '../engine/errors'
import type { TrackRow } from '../engine/track/row'
import { csvHeader, csvLines } from '../formats/export/csv'
import { trackColumns } from '../formats/export/track-csv'
import type { Analysis } from './analysis/prepare'
import { protectInputs, writeAtomically } from './files/write'

type Rows = AsyncIterable<TrackRow[]>

/** The header waits for the first rows, so that an analysis that fails at once prints nothing. */
export async function* trackCsv({ shape }: Analysis, rows: Rows): AsyncGenerator<string> {
  const columns = trackColumns(shape)
  let header = csvHeader(columns)
  for await (const batch of rows) {
    yield header + csvLines(columns, batch)
    header = ''
  }
}

/** Writes a track in the format that the path's extension names. */
export async function exportTrack(analysis: Analysis, rows: Rows, path: string): Promise<void> {
  protectInputs(path, analysis.capture.summary.paths)
  if (extname(path).toLowerCase() !== '.csv') {
    throw new UserError(`${path}: the extension chooses the format, and this one is not known. Use .csv.`)
  }
  await writeAtomically(path, trackCsv(analysis, rows))
}
