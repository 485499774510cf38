import { wordNotices } from '../../wording'
import type * as Api from '../skybearing'
import { surveyCapture } from '../survey'
import { resolveCapture } from './captures'
import { DOOR } from './errors'
import { optionsReader, SURVEY_FIELDS } from './options'
import { surveyRowOf } from './rows'
import { run } from './run'

const readOptions = optionsReader<Api.SurveyOptions>()(SURVEY_FIELDS)

export const survey: typeof Api.survey = async (source, given) => {
  const options = readOptions(given)
  const { capture, station, facts } = resolveCapture(source, options.station)
  const { azimuthsDeg, elevationsDeg, keep: keeps } = options
  const { frames, channels } = capture.summary
  const { rows, shape, notices } = await run('bad-capture', frames * channels, options, (pool, job) =>
    surveyCapture(capture, station, { ...facts, azimuthsDeg, elevationsDeg, keeps }, pool, job),
  )
  return { rows: rows.map((row) => surveyRowOf(row, shape)), ...wordNotices(notices, DOOR) }
}
