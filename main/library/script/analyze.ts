import * as z from 'zod'
import type { Notice } from '../../engine/core/diagnostics'
import { settingsSchema } from '../../formats/settings'
import { wordNotices } from '../../wording'
import { trackRows } from '../analysis/analyze'
import { measureAhead } from '../analysis/measurements'
import { prepareAnalysis } from '../analysis/prepare'
import { startOf } from '../analysis/provenance'
import type * as Api from '../skybearing'
import { poolFor } from '../threads/pool'
import { resolveCapture } from './captures'
import { DOOR, forScript, SkybearingError } from './errors'
import {
  jobOf,
  ORBIT_FIELDS,
  optionsReader,
  orbitOf,
  range,
  SETTINGS,
  SURVEY_FIELDS,
  WINDOW_FIELDS,
  windowSettings,
} from './options'
import { ownEstimator } from './own-estimator'
import { trackRowOf } from './rows'

const readOptions = optionsReader<Api.AnalyzeOptions>()({
  ...SURVEY_FIELDS,
  ...WINDOW_FIELDS,
  ...ORBIT_FIELDS,
  orbit: ORBIT_FIELDS.orbit.optional(),
  estimator: z
    .custom<string | Api.Estimator>(
      (value) => ['string', 'function'].includes(typeof value),
      "must be a method's id, or a function",
    )
    .optional(),
  sources: SETTINGS.sources,
  hopS: SETTINGS.hopS,
  spanS: range.optional(),
  smooth: SETTINGS.smooth,
  modes: SETTINGS.modes,
  weighting: SETTINGS.weighting,
})

export const analyze: typeof Api.analyze = (source, given) => {
  const options = readOptions(given)
  const { estimator, orbit, satellite, sources, hopS, spanS, smooth, modes, weighting, azimuthsDeg, elevationsDeg } =
    options
  const own = typeof estimator === 'function' ? ownEstimator(estimator) : undefined
  // Both find their own directions, and smoothing would average away error bars that stand for a bias.
  if (own && (smooth || modes))
    throw new SkybearingError(
      'bad-option',
      `${smooth ? 'smooth' : 'modes'} fits directions in its own way, and so cannot be used with your estimator.`,
    )
  const { capture, station, facts } = resolveCapture(source, options.station)
  const settings = settingsSchema.parse({
    ...facts,
    ...windowSettings(options),
    ...{ sources, hopS, spanS, smooth, modes, weighting, azimuthsDeg, elevationsDeg },
    estimator: own ? undefined : estimator,
    keeps: options.keep,
    orbit: orbit && orbitOf({ orbit, satellite }, startOf(capture.summary, facts)),
  })
  const job = jobOf(options)
  let notices: Notice[] = []

  async function* rows(): AsyncGenerator<Api.TrackRow> {
    job.signal?.throwIfAborted()
    const pool = poolFor(capture.summary.frames * capture.summary.channels)
    try {
      const analysis = prepareAnalysis(capture, station, settings, { estimator: own, onGuess: measureAhead(pool) })
      notices = analysis.notices
      for await (const batch of trackRows(analysis, { pool, door: DOOR }, job)) {
        for (const row of batch) {
          job.signal?.throwIfAborted()
          yield trackRowOf(row, analysis.shape)
        }
      }
    } catch (error) {
      throw forScript(error, 'bad-capture')
    } finally {
      await pool.close()
    }
  }

  return {
    [Symbol.asyncIterator]: rows,
    async toArray() {
      const all: Api.TrackRow[] = []
      for await (const row of rows()) all.push(row)
      return all
    },
    get warnings() {
      return wordNotices(notices, DOOR).warnings
    },
    get notes() {
      return wordNotices(notices, DOOR).notes
    },
  }
}
