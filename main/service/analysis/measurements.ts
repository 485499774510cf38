import { centreOf, isExcluded } from '../../engine/core/windows'
import { type Measurement, NOTHING } from '../../engine/estimate/estimator'
import type { Door } from '../../wording'
import { type Job, rangesOf, yieldToEvents } from '../job'
import { mapInOrder, type Pool } from '../threads/pool'
import type { AnalysisCache } from './cache'
import { type Following, follow, guideKind } from './follow'
import type { Analysis } from './prepare'

export interface Context {
  pool: Pool
  door: Door
  /** Without one nothing is kept, and memory does not grow with the capture. */
  cache?: AnalysisCache
}

/** Baseband samples in one task: long enough to hide the filters' overlap, short enough to cancel promptly. */
const TASK_SAMPLES = 16_000
const RECALLED_WINDOWS = 2000
const WINDOW_BYTES = 700

/** Everything that the guides depend on. Delays and positions are not part of it. */
function signalKey(analysis: Analysis): string {
  const { capture, source, windows, settings, station, shape, estimator } = analysis
  const kind = guideKind(analysis)
  const orbit = kind === 'orbit' && [
    settings.orbit,
    station.site,
    station.receiver,
    shape.startMs,
    settings.smooth && estimator.kind === 'phases',
  ]
  return JSON.stringify([capture.identity, source.plan, source.band, source.fastestDriftHzPerS, windows, kind, orbit])
}

interface Measured {
  all: Measurement[]
  workMs: number
}

const measurementsKey = (analysis: Analysis): string =>
  JSON.stringify([signalKey(analysis), analysis.estimator.id, analysis.options])

/** The measurements, if they have been made already. */
export const knownMeasurements = (analysis: Analysis, { cache }: Context): Measurement[] | undefined =>
  cache?.recall<Measured>(measurementsKey(analysis))?.all

/** Blanks the windows that the user left out. `first` is the number of the first one given. */
export const withoutExcluded = (
  measurements: Measurement[],
  first: number,
  { windows, settings }: Analysis,
): Measurement[] =>
  measurements.map((one, i) =>
    isExcluded(centreOf(windows, first + i), windows.windowS, settings.exclusions) ? NOTHING : one,
  )

/** The measurement of every window, in order, in batches. What the search has to say is added to the notices. */
export async function* measurementsOf(
  analysis: Analysis,
  { pool, cache }: Context,
  job: Job,
): AsyncGenerator<Measurement[]> {
  const { capture, windows, estimator, options } = analysis
  const { plan } = analysis.source
  const loan = cache?.borrowStore(capture, plan)
  try {
    const source = { ...analysis.source, store: loan?.store }
    const guidesKey = signalKey(analysis)
    let following = cache?.recall<Following>(guidesKey)
    if (!following && guideKind(analysis)) {
      following = await follow({ ...analysis, source }, pool, job)
      cache?.remember(guidesKey, following, windows.count * 100)
    }
    analysis.notices.push(...(following?.notices ?? []))

    const key = measurementsKey(analysis)
    const known = cache?.recall<Measured>(key)
    if (known) {
      analysis.workMs += known.workMs
      for (const { from, to } of rangesOf(known.all.length, RECALLED_WINDOWS)) {
        if (from > 0) await yieldToEvents(job)
        yield known.all.slice(from, to)
      }
      return
    }
    const tasks = rangesOf(windows.count, Math.ceil(TASK_SAMPLES / (windows.windowS * plan.rateHz))).map(
      ({ from, to }) => {
        return {
          from,
          to,
          source,
          windows,
          estimator: estimator.id,
          options,
          guides: following?.guides.slice(from, to),
        }
      },
    )
    const measured: Measured = { all: [], workMs: 0 }
    for await (const { measurements, workMs } of mapInOrder(pool, 'measure', tasks, job, 'Measuring')) {
      if (cache) measured.all.push(...measurements)
      measured.workMs += workMs
      yield measurements
    }
    analysis.workMs += measured.workMs
    const bytes = measured.all.reduce(
      (total, { crossSpectra }) => total + WINDOW_BYTES + (crossSpectra?.matrices.byteLength ?? 0),
      0,
    )
    cache?.remember(key, measured, bytes)
  } finally {
    loan?.release()
  }
}
