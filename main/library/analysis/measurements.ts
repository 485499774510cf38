import { clamp } from '../../engine/core/angles'
import { centreOf, isExcluded, lengthOf } from '../../engine/core/windows'
import { type Measurement, NOTHING } from '../../engine/detect/observation'
import type { Door } from '../../wording'
import { type Job, rangesOf, yieldToEvents } from '../job'
import type { Pool } from '../threads/pool'
import type { TaskInput } from '../threads/tasks'
import { type AnalysisCache, keyOf } from './cache'
import { type Following, follow, followingOf } from './follow'
import { measureAll } from './measure-all'
import type { Analysis } from './prepare'

export interface Context {
  pool: Pool
  door: Door
  /** Without one nothing is kept, and memory does not grow with the capture. */
  cache?: AnalysisCache
}

/** Baseband samples in one task: long enough to hide the filters' overlap, short enough to cancel promptly. */
const TASK_SAMPLES = [8000, 64_000]
/** Within those limits, a task takes this share of what is left for each thread, so that they all finish together. */
const TASK_SHARE = 0.125
/** Scouting ends before the workers are through so many tasks each. */
const TASKS_AHEAD = 12
/** Kept windows are located so many at a time, so that a drag can cancel even those that fit badly and are slow. */
const RECALLED_WINDOWS = 100
/** What the runtime spends on a part and an envelope's block beside their numbers, and on a guide. */
const PART_BYTES = 600
const BLOCK_BYTES = 200
const GUIDE_BYTES = 100

interface Measured {
  all: Measurement[]
  workMs: number
}

/** All that measuring is given. Delays and positions are not part of it, and every covariance method shares it. */
export const measuringOf = ({ windows, detecting, estimator }: Analysis) => ({
  windows,
  detecting,
  method: estimator.tone && estimator.id,
})

const guidesKey = (analysis: Analysis): string =>
  keyOf(analysis.capture.identity, analysis.search, followingOf(analysis))
const measurementsKey = (analysis: Analysis): string => keyOf(guidesKey(analysis), measuringOf(analysis))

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
    isExcluded(centreOf(windows, first + i), lengthOf(windows, first + i), settings) ? NOTHING : one,
  )

function bytesOf(measurements: Measurement[]): number {
  let bytes = 0
  for (const { observations } of measurements) {
    for (const block of observations[0]?.envelope?.blocks ?? []) bytes += BLOCK_BYTES + block.byteLength
    for (const { components } of observations.flatMap(({ parts }) => parts))
      bytes += PART_BYTES + components.length * components[0].byteLength
  }
  return bytes + GUIDE_BYTES * measurements.length
}

function tasksOf(analysis: Analysis, pool: Pool, following?: Following): TaskInput<'measure'>[] {
  const { windows, source } = analysis
  const length = windows.windowS * source.plan.rateHz
  const tasks: TaskInput<'measure'>[] = []
  for (let from = 0, to = 0; from < windows.count; from = to) {
    // The first are short too, so that rows appear at once.
    const wanted = Math.min((TASK_SHARE * (windows.count - from)) / pool.size, from)
    to = Math.min(windows.count, from + Math.ceil(clamp(wanted * length, TASK_SAMPLES[0], TASK_SAMPLES[1]) / length))
    tasks.push({ from, to, source, guides: following?.guides.slice(from, to), ...measuringOf(analysis) })
  }
  return tasks
}

/** For `onGuess`: has a pool's idle workers start on an analysis that is not yet certain. */
export const measureAhead =
  (pool: Pool) =>
  (guess: Analysis): void => {
    const { detecting, windows, source } = guess
    // A tone is the first guess for any capture, and a task that has begun cannot be stopped.
    if (detecting.signal === 'tone' && windows.windowS * source.plan.rateHz > TASK_SAMPLES[0]) return
    if (!followingOf(guess)) pool.runAhead?.('measure', tasksOf(guess, pool).slice(0, TASKS_AHEAD * (pool.size - 1)))
  }

/** The measurement of every window, in order, in batches. What the search has to say is added to the notices. */
export async function* measurementsOf(
  analysis: Analysis,
  { pool, cache }: Context,
  job: Job,
): AsyncGenerator<Measurement[]> {
  const { capture, windows } = analysis
  const { plan } = analysis.source
  const loan = cache?.borrowStore(capture, plan)
  try {
    const source = { ...analysis.source, store: loan?.store }
    const request = followingOf(analysis)
    let following = cache?.recall<Following>(guidesKey(analysis))
    if (!following && request) {
      following = await follow(request, source, pool, job)
      cache?.remember(guidesKey(analysis), following, windows.count * GUIDE_BYTES)
    }
    analysis.notices.push(...(following?.notices ?? []))

    const key = measurementsKey(analysis)
    const known = cache?.recall<Measured>(key)
    if (known) {
      analysis.workMs += known.workMs
      const parts = known.all.reduce((most, { observations }) => Math.max(most, observations[0]?.parts.length ?? 1), 1)
      for (const { from, to } of rangesOf(known.all.length, Math.ceil(RECALLED_WINDOWS / parts))) {
        if (from > 0) await yieldToEvents(job)
        yield known.all.slice(from, to)
      }
      return
    }
    const tasks = tasksOf({ ...analysis, source }, pool, following)
    const measured: Measured = { all: [], workMs: 0 }
    for await (const { measurements, workMs } of measureAll(pool, tasks, job, 'Measuring')) {
      if (cache) measured.all.push(...measurements)
      measured.workMs += workMs
      yield measurements
    }
    analysis.workMs += measured.workMs
    cache?.remember(key, measured, bytesOf(measured.all))
  } finally {
    loan?.release()
  }
}
