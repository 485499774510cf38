import { PAPER } from '../../../plots/palette'
import { SHEET_TOP, Sheet } from '../../../plots/Sheet'
import { describeStudy, keyOf, seriesOf, variableOf } from '../../../plots/study/layout'
import type { MapStatistic } from '../../../plots/study/SkyMap'
import { StudyCharts } from '../../../plots/study/StudyCharts'
import type { Study, StudyRow } from '../laboratory'
import { toSvg } from './figure'

/** A generous mean for 12 px text, which cannot be measured without a page. */
const CHARACTER_WIDTH = 6.6

export function studySvg(study: Study, rows: StudyRow[], statistic: MapStatistic): string {
  const entries = keyOf(study, rows, PAPER)
  const subtitle = describeStudy(study)
  const width = Math.max(
    1100,
    Math.ceil(32 + CHARACTER_WIDTH * subtitle.length),
    entries.reduce((total, { name }) => total + 44 + CHARACTER_WIDTH * name.length, 32),
  )
  const height = variableOf(study) ? 460 : 280 * seriesOf(study, rows).length
  return toSvg(
    <Sheet
      width={width}
      height={SHEET_TOP + height + 8}
      title="Simulated direction errors"
      subtitle={subtitle}
      entries={entries}
    >
      <StudyCharts width={width} height={height} study={study} rows={rows} statistic={statistic} />
    </Sheet>,
  )
}
