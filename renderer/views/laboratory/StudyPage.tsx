import { mean, median, sum } from 'd3-array'
import { fixed } from '../../../plots/format'
import { describeStudy, keyOf, seriesOf, variableOf } from '../../../plots/study/layout'
import { MAP_STATISTICS, type MapStatistic } from '../../../plots/study/SkyMap'
import { StudyCharts } from '../../../plots/study/StudyCharts'
import { Figure } from '../../components/Figure'
import { Select } from '../../components/fields'
import { Legend } from '../../components/Legend'
import { Button } from '../../components/parts'
import { Table } from '../../components/Table'
import { TaskControls } from '../../components/TaskControls'
import { THEMED } from '../../state/theme'
import { editForm, exportStudy, form, KINDS, runStudy, shown, studiedEstimators, studying } from './state'

const PANEL_HEIGHT = 250

function Results() {
  if (!shown.value?.rows.length) return null
  const { study, rows } = shown.value
  const series = seriesOf(study, rows)
  const summary = series.map(({ name, rows: own }) => {
    const ratio = median(own, ({ elevation: { rmseDeg, boundDeg } }) => rmseDeg && boundDeg && rmseDeg / boundDeg)
    const counts = (['runs', 'noSignal', 'ambiguous'] as const).map((count) => sum(own, (row) => row[count]))
    return [name, ...counts, ratio ? fixed(ratio, 2) : '–', `${fixed(mean(own, (row) => row.msPerRun) ?? 0, 2)} ms`]
  })
  return (
    <>
      <p class="hint">{describeStudy(study)}</p>
      <Legend entries={keyOf(study, rows, THEMED)} />
      <div class="study" style={{ minHeight: `${variableOf(study) ? 340 : PANEL_HEIGHT * series.length}px` }}>
        <Figure label="Errors">
          {(size) => <StudyCharts {...size} study={study} rows={rows} statistic={form.value.statistic} />}
        </Figure>
      </div>
      <Table
        label="Summary"
        headings={[
          'Estimator',
          'Runs',
          'No signal',
          'Ambiguous',
          'Median elevation error / bound',
          'Time for each run',
        ]}
        rows={summary}
      />
    </>
  )
}

export function StudyPage() {
  const { kind, stations, statistic } = form.value
  const statistics = Object.entries(MAP_STATISTICS).map(
    ([id, { name }]) => [id as MapStatistic, `Show the ${name}`] as const,
  )
  return (
    <>
      <div class="row">
        <h2 class="title spacer">{KINDS.find(([id]) => id === kind)?.[1]}</h2>
        {kind === 'map' && (
          <Select
            bare
            label="Statistic"
            value={statistic}
            options={statistics}
            onChange={(value) => editForm({ statistic: value })}
          />
        )}
        {(['csv', 'svg', 'png'] as const).map((extension) => (
          <Button
            key={extension}
            disabled={!shown.value || !studying.result.value}
            onClick={() => exportStudy(extension)}
          >
            {`${extension.toUpperCase()}…`}
          </Button>
        ))}
      </div>
      <TaskControls
        task={studying}
        label="Run"
        lacking={(!studiedEstimators.value.length && 'Tick an estimator.') || (!stations.length && 'Tick a station.')}
        onStart={runStudy}
      />
      {!shown.value && (
        <p class="lead">
          Simulated signals go through the very estimators that analyse recordings, and their errors are set against the
          least that physics allows. Edit the station in use to try an array before you build it.
        </p>
      )}
      <Results />
    </>
  )
}
