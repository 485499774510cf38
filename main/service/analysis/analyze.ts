import type { Measurement } from '../../engine/estimators/estimator'
import { createLocator } from '../../engine/track/locate'
import type { TrackRow } from '../../engine/track/row'
import { breathe, type Job, rangesOf } from '../job'
import { mapInOrder, type Pool } from '../threads/pool'
import type { AnalysisCache } from './cache'
import type { Analysis } from './prepare'

export interface Workshop {
  pool: Pool
  /** Without one nothing is kept, and memory does not grow with the capture. */
  cache?: AnalysisCache
}

/** Baseband samples in one task: long enough to hide the filters' overlap, short enough to cancel promptly. */
const TASK_SAMPLES = 16_000
const RECALLED_WINDOWS = 2000

async function* measurements(analysis: Analysis, { pool, cache }: Workshop, job: Job): AsyncGenerator<Measurement[]> {
  const { capture, windows, estimator } = analysis
  const { plan, band } = analysis.source
  const key = JSON.stringify([capture.identity, plan, band, windows, estimator.id])
  const known = cache?.recall<Measurement>(key)
  if (known) {
    for (const { from, to } of rangesOf(known.length, RECALLED_WINDOWS)) {
      if (from > 0) await breathe(job)
      yield known.slice(from, to)
    }
    return
  }
  const loan = cache?.borrowStore(capture, plan)
  try {
    const source = { ...analysis.source, store: loan?.store }
    const perTask = Math.ceil(TASK_SAMPLES / (windows.windowS * plan.rateHz))
    const tasks = rangesOf(windows.count, perTask).map((range) => ({
      ...range,
      source,
      windows,
      estimator: estimator.id,
    }))
    const all: Measurement[] = []
    for await (const batch of mapInOrder(pool, 'measure', tasks, job, 'Measuring')) {
      if (cache) all.push(...batch)
      yield batch
    }
    cache?.remember(key, all)
  } finally {
    loan?.release()
  }
}

/** The rows of a track, in order, as they become known. */
export async function* trackRows(analysis: Analysis, workshop: Workshop, job: Job = {}): AsyncGenerator<TrackRow[]> {
  const locate = createLocator(analysis.station, analysis.estimator, analysis.windows)
  let index = 0
  for await (const batch of measurements(analysis, workshop, job)) {
    yield batch.flatMap((measurement) => locate(measurement, index++))
  }
}
