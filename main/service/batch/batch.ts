import { createHash } from 'node:crypto'
import { basename, join } from 'node:path'
import { version } from '../../../package.json'
import { channelsNeeded, type Station } from '../../engine/array/station'
import { UserError } from '../../engine/core/errors'
import type { OrbitElements } from '../../engine/sky/orbit'
import type { TrackRow } from '../../engine/track/row'
import { createSummarizer } from '../../engine/track/summary'
import { type Outcome, summaryCsv } from '../../formats/batch'
import type { RawFormat } from '../../formats/capture/raw-format'
import type { TrackFormat } from '../../formats/export'
import { utcOf } from '../../formats/export/document'
import type { Settings } from '../../formats/settings'
import { trackRows } from '../../library/analysis/analyze'
import type { Context } from '../../library/analysis/measurements'
import { type Analysis, prepareAnalysis } from '../../library/analysis/prepare'
import { startOf } from '../../library/analysis/provenance'
import { openCapture } from '../../library/captures'
import { exportTrack } from '../../library/exports'
import { messageOf } from '../../library/files/explain'
import type { Job } from '../../library/job'
import { wordNotices } from '../../wording'
import { createMeanNotes } from '../mean-notes'
import { type Found, findCaptures, isDescribed } from './discover'
import { type Destination, type OutputFolder, withOutputFolder } from './output-folder'

/** Of the source code, set by the build. The version alone would miss a change of results between releases. */
declare const RESULTS_DIGEST: string

export interface Batch extends Destination {
  /** Captures, and folders of them. */
  inputs: string[]
  /** For those that have no header. */
  raw?: RawFormat
  format: TrackFormat
  /** Adds the bearing spectrogram and the signals to figures and reports. */
  hasSpectrogram?: boolean
  /** Notes the mean bearings, and adds their lines to maps. */
  hasMean?: boolean
  /** Measures each pass's electron content, for the summary. */
  hasIonosphere?: boolean
  /** If absent, each capture must carry its own. */
  station?: Station
  settings: Settings
  /** The elements to use for a capture that began at some time. */
  orbitAt?(startMs: number | undefined): OrbitElements
}

const digest = (value: unknown): string => createHash('sha256').update(JSON.stringify(value)).digest('hex')

function prepare({ paths }: Found, batch: Batch): Analysis {
  const capture = openCapture(paths, {
    check: batch.check,
    raw: isDescribed(paths[0]) ? undefined : batch.raw,
    refusesGaps: true,
    channelsNeeded: batch.station && channelsNeeded(batch.station),
  })
  const station = batch.station ?? capture.summary.metadata.station
  if (!station) throw new UserError(`${paths[0]}: it does not carry a station. Name one for the batch.`)
  return prepareAnalysis(capture, station, {
    ...batch.settings,
    orbit: batch.orbitAt?.(startOf(capture.summary, batch.settings)) ?? batch.settings.orbit,
  })
}

async function writeTrack(
  analysis: Analysis,
  path: string,
  { hasSpectrogram, hasMean, hasIonosphere }: Batch,
  { pool, door }: Context,
  job: Job,
): Promise<Partial<Outcome>> {
  const summarizer = createSummarizer()
  const kept: TrackRow[][] = []
  async function* counted(): AsyncGenerator<TrackRow[]> {
    for await (const rows of trackRows(analysis, { pool, door }, job)) {
      rows.forEach(summarizer.add)
      if (hasIonosphere) kept.push(rows)
      yield rows
    }
  }
  const means = hasMean ? createMeanNotes(analysis) : undefined
  // Without progress of its own, which would send the batch's backward.
  const band = hasSpectrogram
    ? await (await import('../figure-band')).figureBand(analysis, {}, { pool, door }, { signal: job.signal })
    : undefined
  await exportTrack(analysis, means?.watch(counted()) ?? counted(), path, door, { ...band, hasMean }, job)
  const { warnings, notes } = wordNotices(analysis.notices, door)
  notes.push(...(means?.notes() ?? []))
  const { rows, statuses, peakElevationDeg, peakAzimuthDeg, medianCn0DbHz } = summarizer.result()
  const figures = {
    rows,
    okRows: statuses.ok,
    ambiguousRows: statuses.ambiguous,
    peakElevationDeg,
    peakAzimuthDeg,
    medianCn0DbHz,
  }
  return {
    ...figures,
    startTime: utcOf(analysis.shape, 0),
    durationS: analysis.capture.summary.durationS,
    message: warnings.join(' ') || undefined,
    notes: notes.length > 0 ? notes : undefined,
    ionosphere: hasIonosphere ? (await import('../ionosphere')).contentOutcome(analysis, kept.flat()) : undefined,
  }
}

type Report = (outcomes: Outcome[], changed?: Outcome) => void

const trackNameOf = ({ stem }: Found, { format }: Batch): string => `${stem}.${format}`

async function analyseAll(
  found: Found[],
  batch: Batch,
  output: OutputFolder,
  { pool, door }: Context,
  job: Job,
  report: Report,
): Promise<Outcome[]> {
  const outcomes = found.map(
    (capture): Outcome => ({
      capture: capture.paths.map((path) => basename(path)).join(' + '),
      track: trackNameOf(capture, batch),
      state: 'waiting',
    }),
  )
  const fractions = found.map(() => 0)
  const advance = (index: number, fraction: number): void => {
    fractions[index] = fraction
    job.progress?.('Analysing', fractions.reduce((total, part) => total + part) / found.length)
  }

  async function analyse(index: number): Promise<Partial<Outcome>> {
    const { paths, stem } = found[index]
    const analysis = prepare(found[index], batch)
    const inputs = digest([
      version,
      RESULTS_DIGEST,
      analysis.capture.identity,
      analysis.station,
      analysis.settings,
      !!batch.hasSpectrogram,
      !!batch.hasMean,
      !!batch.hasIonosphere,
    ])
    const { name: track, finished } = output.placeTrack(paths, inputs, stem, `.${batch.format}`)
    if (finished) return { ...finished, state: 'unchanged' }
    const path = join(batch.folder, track)
    batch.check?.(path)
    const done = await writeTrack(
      analysis,
      path,
      batch,
      { pool, door },
      {
        signal: job.signal,
        progress: (_, fraction) => advance(index, fraction),
      },
    )
    const outcome: Outcome = { ...outcomes[index], ...done, track, state: 'done' }
    await output.recordTrack(paths, inputs, outcome)
    return outcome
  }

  let next = 0
  async function work(): Promise<void> {
    while (next < found.length && !job.signal?.aborted) {
      const index = next++
      report(outcomes, Object.assign(outcomes[index], { state: 'running' }))
      const result = await analyse(index).catch(
        (error): Partial<Outcome> => ({ state: 'failed', message: messageOf(error, door) }),
      )
      advance(index, 1)
      report(outcomes, Object.assign(outcomes[index], result))
    }
  }
  await Promise.all(Array.from({ length: pool.size }, work))
  job.signal?.throwIfAborted()
  // Other programs do not heed the lock.
  for (const [index, { capture, track, state }] of outcomes.entries()) {
    if (state === 'failed' || output.isIntact(track)) continue
    const message = `${join(batch.folder, track)}: it was changed or removed while the batch ran. Run it again.`
    outcomes[index] = { capture, track, state: 'failed', message }
    report(outcomes, outcomes[index])
  }
  await output.writeSummary(
    found.flatMap(({ paths }) => paths),
    summaryCsv(outcomes, batch.hasIonosphere),
  )
  return outcomes
}

/** Analyses many captures, several at once. `report` hears of every change; the summary is also written to the folder. */
export async function runBatch(batch: Batch, context: Context, job: Job, report: Report): Promise<Outcome[]> {
  if (batch.hasIonosphere && !batch.orbitAt && !batch.settings.orbit)
    throw new UserError("Measuring the ionosphere needs the satellite's orbit.")
  const found = findCaptures(batch.inputs, batch)
  if (found.length === 0)
    throw new UserError(
      `${batch.inputs.join(', ')}: there are no captures there.${batch.raw ? '' : ' Files of raw samples count only once they are described.'}`,
    )
  const wanted = found.map((capture) => trackNameOf(capture, batch))
  return withOutputFolder(batch, wanted, job, (output) => analyseAll(found, batch, output, context, job, report))
}
