import { channelsNeeded } from '../../../main/engine/array/station'
import { NumberField, Select } from '../../components/fields'
import { Button, Section } from '../../components/parts'
import { TimeField } from '../../components/TimeField'
import { pickOrbit } from '../../state/opening'
import {
  chooseDevice,
  chooseFolder,
  editForm,
  form,
  isListening,
  isRecording,
  listen,
  lookForDevices,
  offer,
} from '../../state/recorder'
import { station } from '../../state/workspace'
import { StationSelect } from '../station/StationSelect'

export const channelsToRecord = (): number => form.value.channels ?? channelsNeeded(station.value)

/** A device that is being monitored takes up a change at once. */
function thenListen(change: () => void): void {
  change()
  if (isListening.value) void listen(channelsToRecord())
}

function Plan() {
  const { when, startMs, durationS, orbit, leastElevationDeg, hours } = form.value
  if (when === 'passes') {
    return (
      <>
        <div class="entry">
          <span class="clipped spacer">{orbit?.name ?? <span class="hint">No orbit yet</span>}</span>
          <Button onClick={() => pickOrbit(Date.now(), (chosen) => editForm({ orbit: chosen }))}>Load an orbit…</Button>
        </div>
        <NumberField
          label="Above"
          unit="° elevation"
          min={-5}
          max={90}
          value={leastElevationDeg}
          onChange={(value) => editForm({ leastElevationDeg: value })}
        />
        <NumberField
          label="For the next"
          unit="hours"
          min={0.01}
          max={1488}
          value={hours}
          onChange={(value) => editForm({ hours: value })}
        />
      </>
    )
  }
  return (
    <>
      {when === 'later' && (
        <TimeField label="Start" valueMs={startMs} onChange={(value) => editForm({ startMs: value })} />
      )}
      <NumberField
        label="Duration"
        unit="s"
        placeholder="until stopped"
        min={0.1}
        max={1e8}
        value={durationS}
        onChange={(value) => editForm({ durationS: value })}
        onClear={() => editForm({ durationS: undefined })}
      />
    </>
  )
}

export function RecordFields() {
  const { device = '', sampleRateHz, encoding, folder, when } = form.value
  const { devices = [], notes = [], formats = [] } = offer.value ?? {}
  const change = (fields: Parameters<typeof editForm>[0]): void => thenListen(() => editForm(fields))
  const names = devices.map(
    ({ id, description }) => [id, id.includes(':') ? `${description} (${id.split(':')[0]})` : description] as const,
  )
  return (
    <fieldset class="sidebar" aria-label="Recording settings" disabled={isRecording.value}>
      <Section
        title="Device"
        actions={
          <Button kind="quiet" onClick={lookForDevices}>
            Look again
          </Button>
        }
      >
        <Select
          bare
          label="Input device"
          value={device}
          options={names}
          onChange={(id) => thenListen(() => chooseDevice(id))}
        />
        <NumberField
          label="Channels"
          whole
          min={1}
          max={256}
          value={channelsToRecord()}
          onChange={(channels) => change({ channels })}
        />
        <NumberField
          label="Rate"
          unit="Hz"
          whole
          min={1}
          max={1e8}
          value={sampleRateHz}
          onChange={(value) => change({ sampleRateHz: value })}
        />
        <Select
          label="Format"
          value={encoding}
          options={formats.map((format) => [format, `${format.slice(1)}-bit ${format[0] === 'f' ? 'float' : 'PCM'}`])}
          onChange={(value) => change({ encoding: value })}
        />
        {notes.length > 0 && (
          <details class="hint">
            <summary>Missing a device?</summary>
            {notes.map((note) => (
              <p key={note}>{note}</p>
            ))}
          </details>
        )}
      </Section>
      <Section title="Station, stored in the file">
        <StationSelect />
      </Section>
      <Section title="When">
        <Select
          bare
          label="When to record"
          value={when}
          options={[
            ['now', 'Now'],
            ['later', 'At a set time'],
            ['passes', 'Every pass of a satellite'],
          ]}
          onChange={(value) => editForm({ when: value })}
        />
        <Plan />
      </Section>
      <Section
        title="Folder"
        actions={
          <Button kind="quiet" label="Choose the folder" onClick={chooseFolder}>
            Choose…
          </Button>
        }
      >
        <p class={folder ? 'path' : 'hint'}>{folder ?? 'You will be asked when you record.'}</p>
      </Section>
    </fieldset>
  )
}
