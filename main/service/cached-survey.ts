import type { Station } from '../engine/array/station'
import { keyOf } from './analysis/cache'
import type { Context } from './analysis/measurements'
import type { OpenCapture } from './captures'
import type { Job } from './job'
import { type Survey, type SurveySettings, surveyCapture } from './survey'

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
