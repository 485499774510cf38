import type { TrackRow } from '../engine/track/row'
import { csvHeader, csvLines } from '../formats/export/csv'
import { trackColumns } from '../formats/export/track-csv'
import type { Analysis } from './analysis/prepare'
import { protectInputs, requireExtension, writeAtomically } from './files/write'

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
  requireExtension(path, ['csv'])
  await writeAtomically(path, trackCsv(analysis, rows))
}
