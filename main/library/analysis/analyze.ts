import { group } from 'd3-array'
import type { SignalKind } from '../../engine/array/station'
import type { Fault } from '../../engine/core/diagnostics'
import { centreOf, isExcluded, lengthOf, nearestWindow } from '../../engine/core/windows'
import type { Measurement } from '../../engine/detect/observation'
import { isSure } from '../../engine/detect/observation'
import { type Prediction, predict } from '../../engine/sky/prediction'
import { cautionOf } from '../../engine/track/cautions'
import { createFaultWatch } from '../../engine/track/faults/watch'
import { createLocator, hasSignal } from '../../engine/track/locate'
import { mostLiftOf } from '../../engine/track/refraction'
import type { TrackRow } from '../../engine/track/row'
import { addPrediction } from '../../engine/track/row'
import { centredIn, sketchWindows } from '../../engine/track/sketch'
import { createVerdict } from '../../engine/track/verdict'
import { isWarning } from '../../wording'
import { unaligned } from '../alignment'
import { type Job, rangesOf, yieldToEvents } from '../job'
import { keyOf } from './cache'
import { type Context, knownMeasurements, measurementsOf, withoutExcluded } from './measurements'
import type { Analysis } from './prepare'

const BATCH_ROWS = 2000

/** Adds what does not come from the measurement: the user's exclusions, and the orbit's prediction. */
function createAnnotator({ view, station, settings, windows, shape }: Analysis, { cache }: Context) {
  const key = keyOf(settings.orbit, station.site, station.receiver.carrierHz, shape.startMs)
  const known = view && cache && (cache.recall<Map<number, Prediction>>(key) ?? new Map<number, Prediction>())
  if (known) cache?.remember(key, known, 150 * (known.size + windows.count))
  return (row: TrackRow): TrackRow => {
    if (isExcluded(row.timeS, lengthOf(windows, nearestWindow(windows, row.timeS)), settings)) row.status = 'excluded'
    if (!view) return row
    const predicted = known?.get(row.timeS) ?? predict(view, station.receiver.carrierHz, row.timeS)
    known?.set(row.timeS, predicted)
    return addPrediction(row, predicted)
  }
}

/** The rows of a track, in order, as they become known. What the whole of it shows is added to the notices. */
export async function* trackRows(analysis: Analysis, context: Context, job: Job = {}): AsyncGenerator<TrackRow[]> {
  const { signal, station, view } = analysis
  const verdict = createVerdict(signal, cautionOf(station), view && mostLiftOf(view, station.receiver.carrierHz))
  for await (const rows of locatedRows(analysis, context, job)) {
    rows.forEach(verdict.add)
    yield rows
  }
  const isExplained = analysis.notices.some(isWarning)
  analysis.notices.push(...verdict.warnings(isExplained), ...verdict.notes(isExplained))
}

/** The rows of a few windows, at once. None unless the capture has been measured already. */
export function sketchRows(analysis: Analysis, context: Context, spanS: [number, number], cursor: number): TrackRow[] {
  const { windows } = analysis
  const measurements = withoutExcluded(knownMeasurements(analysis, context) ?? [], 0, analysis)
  const { locate } = createLocator(analysis)
  return sketchWindows(measurements.map(hasSignal), centredIn(windows, spanS), cursor)
    .flatMap((index) => locate(measurements[index], index))
    .map(createAnnotator(analysis, context))
}

async function* locatedRows(analysis: Analysis, context: Context, job: Job): AsyncGenerator<TrackRow[]> {
  const { settings, frames } = analysis
  const { locate, smooth } = createLocator(analysis)
  const annotate = createAnnotator(analysis, context)
  const watch = createFaultWatch(analysis)
  const timed = (work: () => TrackRow[]): TrackRow[] => {
    const startedMs = performance.now()
    const rows = work()
    analysis.workMs += performance.now() - startedMs
    return rows
  }

  const all: Measurement[] = []
  const kinds = new Set<SignalKind>()
  let count = 0
  for await (const batch of measurementsOf(analysis, context, job)) {
    const first = count
    count += batch.length
    const kept = withoutExcluded(batch, first, analysis)
    for (const {
      observations: [one],
    } of kept)
      if (one && isSure(one)) kinds.add(one.kind)
    if (settings.smooth) all.push(...kept)
    else yield timed(() => kept.flatMap((one, i) => watch.pass(one, locate(one, first + i)))).map(annotate)
  }
  if (analysis.detecting.signal === 'auto' && kinds.size > 0)
    analysis.notices.push({ code: 'signal-by-window', kinds: [...kinds] })
  if (settings.smooth) {
    job.progress?.('Smoothing', 1)
    const byWindow = group(
      timed(() => smooth(all, frames.windowS)),
      (row) => row.timeS,
    )
    for (const [index, one] of all.entries()) watch.hold(one, byWindow.get(centreOf(analysis.windows, index)) ?? [])
  }
  const rows = watch.finish()
  const own = (fault: Fault): Fault => unaligned(fault, analysis.station, analysis.manifold.station)
  analysis.notices.push(
    ...watch
      .notices()
      .map((notice) => (notice.code === 'fault-found' ? { ...notice, faults: notice.faults.map(own) } : notice)),
  )
  for (const { from, to } of rangesOf(rows.length, BATCH_ROWS)) {
    if (from > 0) await yieldToEvents(job)
    yield rows.slice(from, to).map(annotate)
  }
}
