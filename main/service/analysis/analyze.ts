import type { Measurement } from '../../engine/estimators/estimator'
import { addPrediction, predict } from '../../engine/orbit/prediction'
import { createLocator } from '../../engine/track/locate'
import type { TrackRow } from '../../engine/track/row'
import { breathe, type Job, rangesOf } from '../job'
import { measurementsOf, type Workshop } from './measurements'
import type { Analysis } from './prepare'

const BATCH_ROWS = 2000

/** The rows of a track, in order, as they become known. */
export async function* trackRows(analysis: Analysis, workshop: Workshop, job: Job = {}): AsyncGenerator<TrackRow[]> {
  const { view, station, settings, frames } = analysis
  const { locate, smooth } = createLocator(analysis)
  const finish = (rows: TrackRow[]): TrackRow[] =>
    view ? rows.map((row) => addPrediction(row, predict(view, station.receiver.carrierHz, row.timeS))) : rows

  const all: Measurement[] = []
  let index = 0
  for await (const batch of measurementsOf(analysis, workshop, job)) {
    if (settings.smooth) all.push(...batch)
    else yield finish(batch.flatMap((measurement) => locate(measurement, index++)))
  }
  if (!settings.smooth) return
  job.progress?.('Smoothing', 1)
  const rows = smooth(all, frames.windowS)
  for (const { from, to } of rangesOf(rows.length, BATCH_ROWS)) {
    if (from > 0) await breathe(job)
    yield finish(rows.slice(from, to))
  }
}
