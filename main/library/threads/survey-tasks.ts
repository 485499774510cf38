import { manifoldOf } from '../../engine/array/manifold'
import type { Station } from '../../engine/array/station'
import type { SurveyPlan } from '../../engine/detect/survey/plan'
import { surveyBlock } from '../../engine/track/survey/detections'
import type { CaptureLayout } from '../../formats/capture/layout'
import { withSignal } from '../analysis/signal'

export const SURVEY_TASKS = {
  survey: ({
    layout,
    plan,
    station,
    block,
  }: {
    layout: CaptureLayout
    plan: SurveyPlan
    station: Station
    block: number
  }) => withSignal({ ...plan.search, layout }, (signal) => surveyBlock(signal, plan, manifoldOf(station), block)),
}
