import { signal } from '@preact/signals'
import type { Outcome } from '../../../main/formats/batch'
import type { TrackFormat } from '../../../main/formats/export'
import type { Result } from '../../../main/service/api'
import { durationText, fixed } from '../../../plots/format'
import { Check, Select } from '../../components/fields'
import { Button, Message, Remarks, Section, Warnings } from '../../components/parts'
import { Table } from '../../components/Table'
import { TaskControls } from '../../components/TaskControls'
import { type CallOptions, call } from '../../service/client'
import { chooseFiles } from '../../service/files'
import { createTask } from '../../service/task'
import { EXPORTS } from '../../state/exporting'
import { showView } from '../../state/navigation'
import { openFiles } from '../../state/opening'
import { patcher } from '../../state/setter'
import { withoutBox } from '../../state/tracked-box'
import { editSettings, settings, station } from '../../state/workspace'
import { completed, type RawDraft, RawFields } from '../dialogs/RawSamples'
import { MethodFields } from '../replay/sidebar/AnalysisSection'
import { UtcOffsetField } from '../replay/sidebar/CaptureSection'
import { OrbitSection } from '../replay/sidebar/OrbitSection'
import { StationSelect } from '../station/StationSelect'
import { ContentSeries } from './ContentSeries'

const form = signal({
  folder: undefined as string | undefined,
  format: 'csv' as TrackFormat,
  usesOwnStations: false,
  hasIonosphere: false,
  /** Absent while files of raw samples are passed over. */
  raw: undefined as RawDraft | undefined,
})
const editForm = patcher(form)
const queue = signal<{ folder: string; outcomes: Outcome[] } | undefined>(undefined)
const running = createTask<Result<'runBatch'>>()

const BADGES = { waiting: 'plain', running: 'plain', done: 'ok', unchanged: 'ok', failed: 'failed' }
const FORMATS = EXPORTS.flatMap(({ id, name }) => (id === 'png' || id === 'wav' ? [] : [[id, name] as const]))

async function chooseFolder(): Promise<void> {
  const [folder] = await chooseFiles({
    title: 'Folder of captures',
    kind: 'Captures',
    extensions: ['wav'],
    mode: 'folder',
  })
  if (folder) editForm({ folder })
}

function run(): Promise<void> {
  const { folder = '', format, usesOwnStations, raw } = form.value
  // What belongs to the open capture alone is left out.
  const shared = {
    ...withoutBox(settings.value),
    startMs: undefined,
    tunedHz: undefined,
    band: undefined,
    exclusions: [],
  }
  const hasIonosphere = form.value.hasIonosphere && !!shared.orbit
  queue.value = undefined
  return running.start(async (options) => {
    const onUpdate: CallOptions['onUpdate'] = (update) => {
      options.onUpdate(update)
      if (update.outcomes) queue.value = { folder, outcomes: update.outcomes }
    }
    const result = await call(
      'runBatch',
      {
        folder,
        raw: raw && completed(raw),
        format,
        station: usesOwnStations ? undefined : station.value,
        settings: shared,
        hasIonosphere,
      },
      { ...options, onUpdate },
    )
    queue.value = { folder, outcomes: result.outcomes }
    return result
  })
}

function rowOf(outcome: Outcome, folder: string) {
  const { capture, state, message, notes, durationS, rows, okRows, peakElevationDeg, medianCn0DbHz } = outcome
  const replay = (): Promise<void> =>
    openFiles(
      capture.split(' + ').map((name) => `${folder}/${name}`),
      station.value,
    ).then(() => showView('Replay'))
  const name = (
    <button type="button" class="quiet text link" title="Open it for replay" onClick={replay}>
      {capture}
    </button>
  )
  const isAbandoned = !running.progress.value && (state === 'running' || state === 'waiting')
  const badge = <span class={`badge ${BADGES[state]}`}>{isAbandoned ? 'cancelled' : state}</span>
  if (durationS === undefined) return [name, badge, message?.replace(`${folder}/`, '') ?? '']
  const figure = (value: number | undefined, unit: string): string =>
    value === undefined ? '–' : fixed(value, 1) + unit
  const warning = message && (
    <details>
      <summary>Warning</summary>
      {message}
    </details>
  )
  return [
    <>
      {name}
      <Remarks remarks={notes} />
    </>,
    badge,
    durationText(durationS),
    `${okRows} of ${rows}`,
    figure(peakElevationDeg, '°'),
    figure(medianCn0DbHz, ' dB-Hz'),
    warning,
  ]
}

export function BatchView() {
  const { folder, format, usesOwnStations, raw } = form.value
  const [result, shown] = [running.result.value, queue.value]
  const failures = result?.outcomes.filter(({ state }) => state === 'failed').length
  return (
    <div class="view">
      <aside class="sidebar" aria-label="Batch settings">
        <Section title="Station">
          <Check
            label="The one that each recording carries"
            checked={usesOwnStations}
            onChange={(on) => editForm({ usesOwnStations: on })}
          />
          {!usesOwnStations && <StationSelect />}
        </Section>
        <Section title="Analysis">
          <MethodFields usesOwnStations={usesOwnStations} />
          <UtcOffsetField
            minutes={settings.value.utcOffsetMin}
            onChange={(minutes) => editSettings({ utcOffsetMin: minutes })}
          />
        </Section>
        <Section title="Raw samples">
          <Check
            label="Include files with no header"
            checked={!!raw}
            onChange={(on) => editForm({ raw: on ? { type: 'cf32', channels: 1 } : undefined })}
          />
          {raw && <RawFields draft={raw} onChange={(next) => editForm({ raw: next })} />}
        </Section>
        <OrbitSection />
        {settings.value.orbit && (
          <Section title="Ionosphere">
            <Check
              label="Measure the electron content"
              checked={form.value.hasIonosphere}
              onChange={(on) => editForm({ hasIonosphere: on })}
            />
          </Section>
        )}
        <Section title="Tracks">
          <Select
            bare
            label="Track format"
            value={format}
            options={FORMATS}
            onChange={(value) => editForm({ format: value })}
          />
        </Section>
      </aside>
      <main class="page">
        <h2 class="title">Analyse a folder</h2>
        <p class="lead">
          Each capture gets a track in a folder named “tracks”, with a summary table. Run it again after adding
          captures: what has not changed is skipped.
        </p>
        <div class="row">
          <Button kind={folder ? undefined : 'primary'} onClick={chooseFolder}>
            Choose a folder…
          </Button>
          <span class="path">{folder}</span>
        </div>
        {folder && (
          <TaskControls
            task={running}
            label="Analyse all"
            lacking={!!raw && !completed(raw) && 'Give the sample rate of the raw files.'}
            onStart={run}
          />
        )}
        {result && (
          <Message kind={failures ? 'warning' : 'good'}>
            {failures ? `${failures} of ${result.outcomes.length} failed. The other tracks` : 'The tracks'} and their
            summary are in {result.folder}.
          </Message>
        )}
        <Warnings warnings={result?.warnings} />
        {shown && <ContentSeries outcomes={shown.outcomes} />}
        {shown && (
          <Table
            label="Queue"
            headings={['Capture', 'State', 'Length', 'Bearings', 'Highest', 'Median C/N0', '']}
            rows={shown.outcomes.map((outcome) => rowOf(outcome, shown.folder))}
          />
        )}
      </main>
    </div>
  )
}
