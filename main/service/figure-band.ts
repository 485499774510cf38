import { DiagnosticError } from '../engine/core/diagnostics'
import type { FigureView } from '../formats/export/figure'
import type { Context } from '../library/analysis/measurements'
import type { Analysis } from '../library/analysis/prepare'
import type { Job } from '../library/job'
import type { SurveySettings } from '../library/survey'
import { cachedSurvey } from './cached-survey'
import { figurePicture } from './figure-picture'

type Wanted = Parameters<typeof figurePicture>[1] & { survey?: SurveySettings }

/** The bearing spectrogram and the list of signals, for a figure or a report. */
export async function figureBand(
  analysis: Analysis,
  { survey = analysis.settings, ...wanted }: Wanted,
  context: Context,
  job: Job,
): Promise<Pick<FigureView, 'picture' | 'signals'>> {
  const picture = await figurePicture(analysis, wanted, context.pool, job)
  try {
    return { picture, signals: (await cachedSurvey(analysis.capture, analysis.station, survey, context, job)).rows }
  } catch (error) {
    // What can be tracked but not surveyed, such as a pair of loops, still has its picture.
    if (error instanceof DiagnosticError) return { picture }
    throw error
  }
}
