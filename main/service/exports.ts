import { createHash } from 'node:crypto'
import { createReadStream, statSync } from 'node:fs'
import { basename } from 'node:path'
import { version } from '../../package.json'
import type { TrackRow } from '../engine/track/row'
import { EXPORTERS, TRACK_FORMATS } from '../formats/export'
import { csvHeader, csvLines } from '../formats/export/csv'
import type { TrackContext } from '../formats/export/document'
import type { FigureView } from '../formats/export/figure'
import { trackColumns } from '../formats/export/track-csv'
import { type Door, wordNotices } from '../wording'
import type { Analysis } from './analysis/prepare'
import { addSubject, withSubject } from './files/explain'
import { protectOtherJson } from './files/protect-json'
import { protectInputs, requireExtension, writeAtomically } from './files/write'
import { collect, type Job } from './job'

type Rows = AsyncIterable<TrackRow[]>

export interface Extras extends FigureView {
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

/** A whole track in one of the formats that need all its rows. `name` is what a refusal is about. */
export async function formatTrack(
  analysis: Analysis,
  rows: Rows,
  extension: keyof typeof EXPORTERS,
  name: string,
  door: Door,
  extras: Extras,
  job: Job,
): Promise<string> {
  const { check, hashes, format } = EXPORTERS[extension]
  const { capture, station, settings, shape } = analysis
  const { channels, sampleRateHz, frames, metadata } = capture.summary
  const context: TrackContext = {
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
  withSubject(name, () => check?.(context))
  const allRows = await collect(rows)
  // Only now, since the analysis adds notices as it runs.
  const { warnings, notes: remarks } = wordNotices(analysis.notices, door)
  const track = { ...context, rows: allRows, warnings, remarks }
  if (hashes) track.capture.files = await identify(capture.files, job)
  try {
    return await format(track, extras)
  } catch (error) {
    throw addSubject(name, error)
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
  // As a generator, so that a folder that cannot be written is found before the work and not after.
  async function* content(): AsyncGenerator<string> {
    if (extension === 'csv') yield* trackCsv(analysis, rows)
    else yield await formatTrack(analysis, rows, extension, path, door, extras, job)
  }
  await writeAtomically(path, content())
}
