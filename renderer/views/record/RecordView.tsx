import { signal } from '@preact/signals'
import { useEffect } from 'preact/hooks'
import { clock } from '../../../plots/format'
import { SkyMarker } from '../../../plots/SkyMarker'
import { SkyPlot } from '../../../plots/SkyPlot'
import { utcText } from '../../../plots/utc-text'
import { Figure } from '../../components/Figure'
import { Measured } from '../../components/Measured'
import { Button, Message, Section, Warnings } from '../../components/parts'
import { fileName } from '../../service/files'
import { showView } from '../../state/navigation'
import { openFiles } from '../../state/opening'
import {
  form,
  isListening,
  isRecording,
  listen,
  lookForDevices,
  planWarnings,
  problem,
  readings,
  record,
  status,
  stopListening,
  stopRecording,
} from '../../state/recorder'
import { THEMED } from '../../state/theme'
import { RowReadout } from '../replay/Readout'
import { ChannelLevels } from '../station/Levels'
import { channelsToRecord, RecordFields } from './RecordFields'
import { Waterfall } from './Waterfall'
import { WiringTest } from './WiringTest'

const isTestingWiring = signal(false)

async function toggleWiringTest(channels: number): Promise<void> {
  const isWanted = !isTestingWiring.value
  if (isWanted && !isRecording.value) await listen(channels)
  isTestingWiring.value = isWanted && isListening.value
}

function timerText(): string {
  const { take, waiting = [], input, isLost } = status.value ?? {}
  if (take && input) return clock(take.frames / input.sampleRateHz)
  if (isLost) return 'Device lost'
  const nextMs = waiting[0]?.startMs
  return nextMs ? `Starts in ${clock((nextMs - Date.now()) / 1000)}` : ''
}

function Controls() {
  const { take, input, roomS } = status.value ?? {}
  const { when, startMs, orbit, device } = form.value
  const isReady = !!device && (when === 'now' || (when === 'later' ? startMs !== undefined : !!orbit))
  const channels = channelsToRecord()
  return (
    <div class="card row controls">
      {isRecording.value ? (
        <Button kind="danger" onClick={stopRecording}>
          Stop
        </Button>
      ) : (
        <>
          <Button kind="primary" disabled={!isReady} onClick={() => record(channels)}>
            {when === 'now' ? 'Record' : 'Schedule'}
          </Button>
          <Button disabled={!device} onClick={isListening.value ? stopListening : () => listen(channels)}>
            {isListening.value ? 'Stop monitoring' : 'Monitor'}
          </Button>
        </>
      )}
      <Button disabled={!device} onClick={() => toggleWiringTest(channels)}>
        {isTestingWiring.value ? 'End wiring test' : 'Test wiring'}
      </Button>
      <span class="elapsed" role="timer" aria-label="Recorded">
        {timerText()}
      </span>
      <span class="hint clipped spacer">
        {take
          ? fileName(take.path)
          : isRecording.value
            ? ''
            : isListening.value
              ? 'Monitoring: nothing is being kept.'
              : 'Monitor to check the signal without recording.'}
      </span>
      {isListening.value && input?.device === 'simulated' && <span class="badge">Simulated signal</span>}
      {take && <span class={`badge ${take.overruns.length ? '' : 'ok'}`}>{take.overruns.length} overruns</span>}
      {roomS !== undefined && (
        <span class={roomS < 900 ? 'badge' : 'hint'}>
          {roomS > 36_000 ? `${Math.floor(roomS / 3600)} hours` : clock(roomS)} left on the disk
        </span>
      )}
    </div>
  )
}

function LiveSky() {
  const rows = readings.value.flatMap(({ row }) => row ?? [])
  const latest = isListening.value ? status.value?.glance?.row : undefined
  return (
    <div class="column">
      <Figure label="Live direction">
        {({ width, height }) => (
          <g transform={`translate(${Math.max(0, width - height) / 2},${Math.max(0, height - width) / 2})`}>
            <SkyPlot
              size={Math.min(width, height)}
              limits={status.value?.input?.station}
              traces={[{ name: 'live', colour: THEMED.series[0], rows }]}
            >
              {(radius) => latest && <SkyMarker row={latest} colour={THEMED.series[0]} radius={radius} />}
            </SkyPlot>
          </g>
        )}
      </Figure>
      <RowReadout row={latest} />
    </div>
  )
}

function Takes() {
  const { finished = [], waiting = [], input } = status.value ?? {}
  const planned = waiting.filter((slot) => slot.startMs)
  const replay = async (path: string): Promise<void> => {
    await openFiles([path])
    showView('Replay')
  }
  if (!input || finished.length + planned.length === 0) return null
  return (
    <Section title="Recordings">
      <div class="levels">
        {finished.map(({ path, frames, overruns }) => (
          <div key={path} class="entry">
            <Button kind="quiet" onClick={() => replay(path)}>
              {fileName(path)}
            </Button>
            <span class="hint">{`${clock(frames / input.sampleRateHz)}, ${overruns.length} overruns`}</span>
          </div>
        ))}
        {planned.map(({ path, startMs = 0, durationS }) => (
          <p key={path} class="hint">{`${utcText(startMs)} UTC${durationS ? `, for ${clock(durationS)}` : ''}`}</p>
        ))}
      </div>
    </Section>
  )
}

export function RecordView() {
  useEffect(() => void lookForDevices(), [])
  useEffect(() => {
    if (!isListening.value) isTestingWiring.value = false
  }, [isListening.value])
  const { glance, failure, warnings = [], input } = status.value ?? {}
  const error = problem.value ?? failure
  return (
    <div class="view">
      <RecordFields />
      <main class="page">
        <Controls />
        {error && <Message kind="error">{error}</Message>}
        <Warnings
          warnings={[
            ...(isRecording.value ? [...warnings, ...planWarnings.value] : []),
            ...(glance?.problem ? [glance.problem] : []),
          ]}
        />
        {isTestingWiring.value && glance && input?.station ? (
          <WiringTest levels={glance.levels} station={input.station} />
        ) : (
          <div class="live">
            <LiveSky />
            <div class="column">
              <Measured class="figure">{(size) => <Waterfall {...size} />}</Measured>
              <div class="column beneath">
                {glance && input?.station && <ChannelLevels levels={glance.levels} station={input.station} />}
                <Takes />
              </div>
            </div>
          </div>
        )}
      </main>
    </div>
  )
}
