import { settingsSchema } from '../../main/formats/settings'
import { toStation } from '../../main/formats/station/station-file'
import { trackRows } from '../../main/library/analysis/analyze'
import { prepareAnalysis } from '../../main/library/analysis/prepare'
import { openCapture } from '../../main/library/captures'
import { inlinePool } from '../../main/library/threads/pool'
import { saveWav } from './files'
import { worded } from './wording'

export const CONTEXT = { pool: inlinePool, door: 'commandLine' }

/** A capture given as a rendered signal, a path or several paths. */
export const captureOf = (capture) => openCapture([capture.samples ? saveWav(capture) : capture].flat())

export const prepare = (capture, station, settings = {}) =>
  worded(prepareAnalysis)(captureOf(capture), toStation(station), settingsSchema.parse(settings))

export const analyze = worded(async (capture, station, settings = {}, context = CONTEXT) => {
  const rows = []
  for await (const batch of trackRows(prepare(capture, station, settings), context)) rows.push(...batch)
  return rows
})

export const okRows = (rows) => rows.filter((row) => row.status === 'ok')

/** What an analysis has to say once it has run. */
export async function noticesOf(capture, station, settings = {}) {
  const analysis = prepare(capture, station, settings)
  for await (const _ of trackRows(analysis, CONTEXT));
  return analysis.notices
}
