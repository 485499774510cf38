import { centreOf, isExcluded, lengthOf } from '../../engine/core/windows'
import { predict } from '../../engine/sky/prediction'
import { createLocator } from '../../engine/track/locate'
import { addPrediction, type TrackRow } from '../../engine/track/row'
import type { Job } from '../job'
import { followingOf } from './follow'
import { glimpseOrbit } from './follow-orbit'
import { measureAll } from './measure-all'
import { type Context, knownMeasurements, measuringOf } from './measurements'
import type { Analysis } from './prepare'

/** Enough to draw the orbit's curve. */
const BLANK_ROWS = 100

/** Rows of no window, which carry the orbit and keep a plot from joining bearings that lie far apart. */
function blanksAround({ windows }: Analysis, indices: number[]): TrackRow[] {
  const every = Math.ceil(windows.count / BLANK_ROWS)
  const spread = Array.from({ length: Math.ceil(windows.count / every) }, (_, i) => i * every)
  return [...new Set([...spread, ...indices])].map((index) => ({
    timeS: centreOf(windows, index) + windows.hopS / 4,
    source: 1,
    status: 'no-signal',
    flags: [],
  }))
}

/**
 * A few windows of a satellite's pass, each measured and located in full, long before the pass has been followed. None
 * without an orbit, or unless its beacon is plain. Nothing of this is kept but the baseband, so the track is unaffected.
 */
export async function glimpseRows(analysis: Analysis, context: Context, job: Job): Promise<TrackRow[]> {
  const { capture, windows, frames, settings, station, view } = analysis
  const { pool, cache } = context
  const orbit = followingOf(analysis)?.orbit
  if (!orbit || !view || knownMeasurements(analysis, context)) return []
  const loan = cache?.borrowStore(capture, analysis.source.plan)
  try {
    const source = { ...analysis.source, store: loan?.store }
    const guides = await glimpseOrbit({ ...orbit, frames, windows, source }, pool, job)
    const indices = [...guides.keys()].filter(
      (index) =>
        guides[index] !== 'absent' && !isExcluded(centreOf(windows, index), lengthOf(windows, index), settings),
    )
    const measuring = { ...measuringOf(analysis), source }
    const tasks = indices.map((from) => ({ ...measuring, from, to: from + 1, guides: [guides[from]] }))
    const { locate } = createLocator(analysis)
    const rows: TrackRow[] = []
    let done = 0
    for await (const { measurements } of measureAll(pool, tasks, job, 'Finding the beacon'))
      rows.push(...locate(measurements[0], indices[done++]))
    if (rows.length === 0) return []
    // The whole track may trace a poor fit to a fault in the wiring, which would put every row in doubt.
    if (rows.some(({ flags }) => flags.includes('poor-fit')))
      for (const row of rows) if (row.status === 'ok') row.status = 'ambiguous'
    return [...rows, ...blanksAround(analysis, indices)]
      .sort((a, b) => a.timeS - b.timeS)
      .map((row) => addPrediction(row, predict(view, station.receiver.carrierHz, row.timeS)))
  } finally {
    loan?.release()
  }
}
