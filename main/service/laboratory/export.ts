import type { MapStatistic } from '../../../plots/study/SkyMap'
import { type Study, type StudyRow, studyCsv } from '../../formats/laboratory'
import { requireExtension } from '../../library/files/write'

export const STUDY_FORMATS = ['csv', 'svg'] as const

export const studySvg = async (study: Study, rows: StudyRow[], statistic: MapStatistic): Promise<string> =>
  (await import('../../formats/export/study-figure')).studySvg(study, rows, statistic)

/** A study's table or figure, as the path's extension says. */
export async function formatStudy(
  path: string,
  study: Study,
  rows: StudyRow[],
  statistic: MapStatistic,
): Promise<string> {
  return requireExtension(path, STUDY_FORMATS) === 'csv' ? studyCsv(rows) : studySvg(study, rows, statistic)
}
