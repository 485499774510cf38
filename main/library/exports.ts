import { createHash } from 'node:crypto'
import { createReadStream, statSync } from 'node:fs'
import { basename } from 'node:path'
import { version } from '../../package.json'
import type { TrackRow } from '../engine/track/row'
import { EXPORTERS, TRACK_FORMATS } from '../formats/export'
import { csvHeader, csvLines } from '../formats/export/csv'
import type { Pieces, TrackContext, TrackDocument } from '../formats/export/document'
import type { FigureView } from '../formats/export/figure'
import type { MapView } from '../formats/export/maps'
import { trackColumns } from '../formats/export/track-csv'
import { type Door, wordNotices } from '../wording'
import type { Analysis } from './analysis/prepare'
import { addSubject } from './files/explain'
import { protectOtherJson } from './files/protect-json'
import { createSpools } from './files/spool'
import { protectInputs, requireExtension, writeAtomically } from './files/write'
import { type Job, rangesOf } from './job'

type Rows = AsyncIterable<TrackRow[]>

/** A row of KML is some 2 kB, and several times that while it is built. */
const MOST_BATCH_ROWS = 200

export interface Extras extends FigureView, MapView {
  notes?: TrackContext['notes']
}

/** The header waits for the first rows, so that an analysis that fails at once prints nothing. */
export async function* trackCsv({ shape }: Analysis, rows: Rows): AsyncGenerator<string> {
  const columns = trackColumns(shape)
  let header = csvHeader(columns)
  for await (const batch of rows) {
    yield header + csvLines(columns, batch)
    header = ''
  }
}

async function identify(paths: string[], job: Job): Promise<TrackContext['capture']['files']> {
  const files = []
  for (const path of paths) {
    const [hash, bytes] = [createHash('sha256'), statSync(path).size]
    const stream = createReadStream(path, { highWaterMark: 2 ** 23, signal: job.signal })
    for await (const piece of stream) {
      hash.update(piece)
      job.progress?.('Identifying the capture', stream.bytesRead / bytes)
    }
    files.push({ name: basename(path), bytes, sha256: hash.digest('hex') })
  }
  return files
}

function contextOf(analysis: Analysis, extras: Extras): TrackContext {
  const { capture, station, settings, shape } = analysis
  const { channels, sampleRateHz, frames, metadata } = capture.summary
  return {
    ...shape,
    program: `Skybearing ${version}`,
    createdMs: Date.now(),
    capture: {
      name: capture.summary.name,
      channels,
      sampleRateHz,
      frames,
      gaps: capture.summary.gaps,
      simulated: metadata.isSimulated,
    },
    station,
    settings: { ...settings, windowS: analysis.windows.windowS },
    notes: extras.notes ?? [],
  }
}

/** The figure as SVG text. */
export const trackFigure = async (analysis: Analysis, rows: Rows, extras: Extras): Promise<string> =>
  (await import('../formats/export/figure')).trackSvg({ context: contextOf(analysis, extras), rows }, extras)

/** A track in any format but CSV, piece by piece. The format's own refusals are about `path`. */
async function* formatTrack(
  analysis: Analysis,
  rows: Rows,
  extension: keyof typeof EXPORTERS,
  path: string,
  door: Door,
  extras: Extras,
  job: Job,
): Pieces {
  const context = contextOf(analysis, extras)
  let captureFailure: unknown
  async function* smallBatches(): AsyncGenerator<TrackRow[]> {
    try {
      for await (const batch of rows)
        for (const { from, to } of rangesOf(batch.length, MOST_BATCH_ROWS)) yield batch.slice(from, to)
    } catch (error) {
      captureFailure = error
      throw error
    }
  }
  async function conclude(): Promise<TrackDocument> {
    const { warnings, notes: remarks } = wordNotices(analysis.notices, door)
    const files = await identify(analysis.capture.files, job).catch((error) => {
      captureFailure = addSubject(analysis.capture.summary.paths.join(', '), error)
      throw captureFailure
    })
    return { ...context, capture: { ...context.capture, files }, warnings, remarks }
  }
  const spools = createSpools(path)
  try {
    yield* EXPORTERS[extension]({ context, rows: smallBatches(), conclude, openSpool: spools.open }, extras)
  } catch (error) {
    throw error === captureFailure ? error : addSubject(path, error)
  } finally {
    spools.close()
  }
}

/** Writes a track in the format that the path's extension names. */
export async function exportTrack(
  analysis: Analysis,
  rows: Rows,
  path: string,
  door: Door,
  extras: Extras = {},
  job: Job = {},
): Promise<void> {
  protectInputs(path, analysis.capture.files)
  const extension = requireExtension(path, TRACK_FORMATS)
  if (extension === 'json') protectOtherJson(path)
  await writeAtomically(
    path,
    extension === 'csv' ? trackCsv(analysis, rows) : formatTrack(analysis, rows, extension, path, door, extras, job),
  )
}
