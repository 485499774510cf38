import { signal } from '@preact/signals'
import type { Station } from '../../../main/engine/array/station'
import type { Result } from '../../../main/service/api'
import { Check } from '../../components/fields'
import { Button, Section } from '../../components/parts'
import { TaskControls } from '../../components/TaskControls'
import { TimeField } from '../../components/TimeField'
import { call } from '../../service/client'
import { chooseFiles, fileName } from '../../service/files'
import { createTask } from '../../service/task'
import { chooseCapture } from '../../state/opening'
import { setter } from '../../state/setter'
import { capture, startMs } from '../../state/tracks'
import { editSettings, hasCapture, paths, raw, settings, station } from '../../state/workspace'
import { chosenWindowS, LengthField, SignalField } from '../replay/sidebar/setting-fields'
import { LogOutcome } from './LogOutcome'

const logPath = signal<string | undefined>(undefined)
const fitCoupling = signal(true)
const solving = createTask<Result<'calibrateFromLog'> & { before: Station; inputs: string }>()

const currentInputs = (): string =>
  JSON.stringify([paths.value, raw.value, settings.value, logPath.value, fitCoupling.value])

async function chooseLog(): Promise<void> {
  const [path] = await chooseFiles({
    title: 'Open a direction log',
    kind: 'Direction logs',
    extensions: ['csv', 'tsv', 'txt', 'gpx'],
    mode: 'open',
  })
  if (path) logPath.value = path
}

function solve(path: string): Promise<void> {
  const [before, inputs] = [station.value, currentInputs()]
  const request = {
    paths: paths.value,
    station: before,
    settings: settings.value,
    logPath: path,
    fitCoupling: fitCoupling.value,
  }
  return solving.start(async (options) => ({ ...(await call('calibrateFromLog', request, options)), before, inputs }))
}

export function LogFlow() {
  const [path, outcome] = [logPath.value, solving.result.value]
  // Using a stale result would undo later edits.
  const isCurrent = outcome?.inputs === currentInputs() && [outcome.before, outcome.station].includes(station.value)
  const lacking = (!hasCapture.value && 'Open a capture first.') || (!path && 'Choose the log first.')
  return (
    <>
      <p class="lead">
        Record while a transmitter is carried all the way round the array, or while the array is turned, and log where
        the transmitter is. A minute or more for the circle is best.
      </p>
      <div class="steps">
        <Section title="Capture">
          <div class="entry">
            <span class="name clipped spacer">{hasCapture.value ? capture.result.value?.name : 'None open'}</span>
            <Button onClick={chooseCapture}>Choose…</Button>
          </div>
          <SignalField />
          <LengthField label="Window" automaticS={chosenWindowS()} />
          <TimeField label="Start" valueMs={startMs.value} onChange={(ms) => editSettings({ startMs: ms })} />
        </Section>
        <Section title="Log">
          <div class="entry">
            <span class="name clipped spacer">{path ? fileName(path) : 'None chosen'}</span>
            <Button onClick={chooseLog}>Choose a log…</Button>
          </div>
          <Check
            label="Solve the coupling between antennas"
            checked={fitCoupling.value}
            onChange={setter(fitCoupling)}
          />
          <p class="hint">
            A GPX track, or a table of time with azimuth and elevation, with east, north and up, or with latitude and
            longitude. A log in UTC needs the capture's start.
          </p>
        </Section>
      </div>
      <TaskControls task={solving} label="Solve" lacking={lacking} onStart={() => path && solve(path)} />
      {isCurrent && <LogOutcome outcome={outcome} />}
    </>
  )
}
