import { format } from 'd3-format'
import type { Reproduced } from '../../../main/formats/laboratory'
import { Button } from '../../components/parts'
import { Table } from '../../components/Table'
import { TaskControls } from '../../components/TaskControls'
import { call } from '../../service/client'
import { chooseSavePath, fileName } from '../../service/files'
import { createTask } from '../../service/task'
import { attempt, notify } from '../../state/notices'
import { form } from './state'

const reproducing = createTask<Reproduced[]>()

const save = (): Promise<void> =>
  attempt(async () => {
    const path = await chooseSavePath('Export the study', 'CSV', 'thesis', 'csv')
    if (!path) return
    await call('exportThesis', { path })
    notify('done', `Exported ${fileName(path)}`)
  })

const figure = (value: number | undefined): string => (value === undefined ? '–' : format('.3~r')(value))

function Tables({ rows }: { rows: Reproduced[] }) {
  const errors = rows.flatMap((row, i) => {
    if (row.quantity !== 'azimuth_rmse_deg') return []
    const both = (key: 'published' | 'ours' | 'bound'): string =>
      row[key] === undefined ? '–' : `${figure(row[key])}°, ${figure(rows[i + 1][key])}°`
    return [
      [
        `${row.item}: ${row.azimuthDeg}°, ${row.elevationDeg}° at ${row.thesisSnrDb} dB`,
        row.estimator,
        both('published'),
        both('ours'),
        both('bound'),
        row.unsure,
      ],
    ]
  })
  const breakdowns = rows
    .filter((row) => row.quantity === 'breakdown_snr_db')
    .map((row) => [row.estimator, figure(row.published), figure(row.ours)])
  return (
    <div class="thesis">
      <Table
        label="Errors"
        headings={['Azimuth and elevation error', 'Estimator', 'Published', 'Ours', 'Bound', 'Unsure runs']}
        rows={errors}
      />
      <Table label="Breakdown points" headings={['Holds down to (dB)', 'Published', 'Ours']} rows={breakdowns} />
    </div>
  )
}

export function ThesisPage() {
  const { runs, seed } = form.value
  const rows = reproducing.result.value
  return (
    <>
      <div class="row">
        <h2 class="title spacer">The thesis's tables</h2>
        <Button disabled={!rows} onClick={save}>
          CSV…
        </Button>
      </div>
      <p class="lead">
        Shidhika (2014) under its own conditions: three elements, one second at 22 kS/s, and its scale of SNR, on which
        10 dB is 41.4 dB-Hz. Its zero crossing is zc-raw.
      </p>
      <TaskControls
        task={reproducing}
        label="Run"
        onStart={() => reproducing.start((options) => call('reproduceThesis', { runs, seed }, options))}
      />
      {rows && <Tables rows={rows} />}
    </>
  )
}
