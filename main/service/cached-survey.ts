import type { Station } from '../engine/array/station'
import { keyOf } from '../library/analysis/cache'
import type { Context } from '../library/analysis/measurements'
import type { OpenCapture } from '../library/captures'
import type { Job } from '../library/job'
import { type Survey, type SurveySettings, surveyCapture } from '../library/survey'

/** The list, its exports and the figure all ask for the same survey, and only the first need wait for it. */
export async function cachedSurvey(
  capture: OpenCapture,
  station: Station,
  { azimuthsDeg, elevationsDeg, keeps, startMs, utcOffsetMin, tunedHz }: SurveySettings,
  { pool, cache }: Context,
  job: Job,
): Promise<Survey> {
  const settings = { azimuthsDeg, elevationsDeg, keeps, startMs, utcOffsetMin, tunedHz }
  const key = keyOf('survey', capture.identity, station, settings)
  const known = cache?.recall<Survey>(key)
  if (known) return known
  const survey = await surveyCapture(capture, station, settings, pool, job)
  cache?.remember(key, survey, 2 * JSON.stringify(survey).length)
  return survey
}
