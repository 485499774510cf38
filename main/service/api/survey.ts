import { settingsSchema } from '../../formats/settings'
import { wordNotices } from '../../wording'
import { cachedSurvey } from '../cached-survey'
import { exportSurvey } from '../survey-export'
import { method } from './method'
import { analysisSchema, onePath, openAllowed } from './params'

export const surveySettingsSchema = settingsSchema.pick({
  azimuthsDeg: true,
  elevationsDeg: true,
  keeps: true,
  startMs: true,
  utcOffsetMin: true,
  tunedHz: true,
})
const surveySchema = analysisSchema.extend({ settings: surveySettingsSchema })

export const SURVEY_METHODS = {
  /** Every signal in the whole recorded band. */
  survey: method(surveySchema, async (request, call) => {
    const { station, settings } = request
    const { rows, notices } = await cachedSurvey(openAllowed(request, call), station, settings, call.context, call)
    return { rows, ...wordNotices(notices, call.context.door) }
  }),

  /** In the format of the path's extension. */
  exportSurvey: method(surveySchema.extend(onePath.shape), async (request, call) => {
    const [capture, path] = [openAllowed(request, call), call.access.check(request.path)]
    const survey = await cachedSurvey(capture, request.station, request.settings, call.context, call)
    await exportSurvey(survey, capture, path, call.context.door)
  }),
}
