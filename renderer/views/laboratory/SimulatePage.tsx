import { signal } from '@preact/signals'
import { LIMITS } from '../../../main/engine/simulate/limits'
import type { Scenario } from '../../../main/engine/simulate/scenario'
import type { WaveformChoice } from '../../../main/engine/simulate/waveforms/waveform'
import type { OrbitElements } from '../../../main/engine/sky/orbit'
import { Check, Select } from '../../components/fields'
import { numberFieldsOf } from '../../components/form-fields'
import { Button, Section } from '../../components/parts'
import { TaskControls } from '../../components/TaskControls'
import { TimeField } from '../../components/TimeField'
import { call } from '../../service/client'
import { chooseSavePath } from '../../service/files'
import { createTask } from '../../service/task'
import { showView } from '../../state/navigation'
import { attempt, notify } from '../../state/notices'
import { beginCapture, pickOrbit } from '../../state/opening'
import { patcher } from '../../state/setter'
import { station } from '../../state/workspace'
import { ClutterFields } from './ClutterFields'
import { clutterFrom, createClutterForm } from './clutter-form'
import { FaultFields, faultsFromForm } from './FaultFields'
import { IonosphereFields, ionosphereFromForm } from './IonosphereFields'
import { WaveformFields } from './WaveformFields'

const NUMBERS = {
  azimuthDeg: 120,
  elevationDeg: 55,
  cn0DbHz: 30,
  offsetHz: 0,
  durationS: 120,
  sampleRateHz: 22_000,
  bits: 16,
  seed: 1,
  cableErrorNs: 0,
  refraction: 0,
  wanderHz: 6,
  wanderPeriodS: 600,
  onS: 7,
  offS: 3,
  fadingPeriodS: 20,
  otherAzimuthDeg: 220,
  otherElevationDeg: 30,
  otherHz: 80,
  otherDb: -3,
}
const SWITCHES = { isKeyed: false, wanders: false, fades: false, hasOther: false }

const form = signal({
  ...NUMBERS,
  ...SWITCHES,
  waveform: { kind: 'tone' } as WaveformChoice,
  otherWaveform: { kind: 'tone' } as WaveformChoice,
  orbit: undefined as OrbitElements | undefined,
  startMs: undefined as number | undefined,
})
const editForm = patcher(form)
const clutterForm = createClutterForm()
const simulating = createTask<void>()

function scenarioFromForm(): Scenario {
  const {
    azimuthDeg,
    elevationDeg,
    offsetHz,
    orbit,
    onS,
    offS,
    durationS,
    sampleRateHz,
    cn0DbHz,
    seed,
    startMs,
    refraction,
    cableErrorNs,
    bits,
    ...rest
  } = form.value
  const other = {
    path: { azimuthDeg: rest.otherAzimuthDeg, elevationDeg: rest.otherElevationDeg },
    offsetHz: rest.otherHz,
    levelDb: rest.otherDb,
    waveform: rest.otherWaveform,
  }
  const ionosphere = orbit && ionosphereFromForm()
  return {
    station: station.value,
    emitters: [
      { path: orbit ?? { azimuthDeg, elevationDeg }, offsetHz, levelDb: 0, waveform: rest.waveform },
      ...(rest.hasOther ? [other] : []),
    ],
    ...{ durationS, sampleRateHz, cn0DbHz, seed, startMs, ionosphere, cableErrorNs, bits },
    refraction: ionosphere ? undefined : refraction,
    wander: rest.wanders ? { spanHz: rest.wanderHz, periodS: rest.wanderPeriodS } : undefined,
    keying: rest.isKeyed ? { onS, offS } : undefined,
    fadingPeriodS: rest.fades ? rest.fadingPeriodS : undefined,
    ...clutterFrom(clutterForm),
    faults: faultsFromForm(),
  }
}

async function simulate(): Promise<void> {
  const path = await chooseSavePath('Save the simulated capture', 'WAV', 'Simulated', 'wav')
  if (!path) return
  const [scenario, { orbit }] = [scenarioFromForm(), form.value]
  await simulating.start(async (options) => {
    const { real, warnings } = await call('simulate', { path, scenario }, options)
    beginCapture(await call('openCapture', { paths: [path] }), scenario.station, { orbit })
    showView('Replay')
    const delays = real.elements.map(({ name, cableDelayNs }) => `${name} ${cableDelayNs.toFixed(3)}`)
    if (warnings.length > 0) notify('error', warnings.join(' '))
    else if (scenario.cableErrorNs) notify('kept', `True cable delays in ns: ${delays.join(', ')}.`)
  })
}

/** A satellite starts as the demonstration pass, so that there is something above the horizon to see. */
const chooseKind = (kind: string): Promise<void> =>
  attempt(async () => {
    if (kind === 'fixed') return editForm({ orbit: undefined, startMs: undefined })
    const { emitters, startMs, durationS } = await call('demoScenario', {})
    editForm({ orbit: emitters[0].path as OrbitElements, startMs, durationS })
  })

const number = numberFieldsOf(form)
const toggle = (key: keyof typeof SWITCHES, label: string) => (
  <Check label={label} checked={form.value[key]} onChange={(on) => editForm({ [key]: on })} />
)

export function SimulatePage() {
  const { orbit, startMs, isKeyed, wanders, fades, hasOther, waveform, otherWaveform } = form.value
  return (
    <>
      <h2 class="title">Simulate a capture</h2>
      <p class="lead">
        Writes a WAV file and its true track, and opens them for replay, where the truth is drawn dashed.
      </p>
      <div class="steps three">
        <Section title="Source">
          <Select
            label="Kind"
            value={orbit ? 'orbit' : 'fixed'}
            options={[
              ['fixed', 'Fixed'],
              ['orbit', 'Satellite'],
            ]}
            onChange={chooseKind}
          />
          {orbit && (
            <div class="entry">
              <span class="clipped spacer">{orbit.name}</span>
              <Button onClick={() => pickOrbit(startMs, (chosen) => editForm({ orbit: chosen }))}>Load…</Button>
            </div>
          )}
          {orbit ? (
            <TimeField label="Start" valueMs={startMs} onChange={(ms) => editForm({ startMs: ms })} />
          ) : (
            number('azimuthDeg', 'Azimuth', '°', 0, 360)
          )}
          {!orbit && number('elevationDeg', 'Elevation', '°', -90, 90)}
          <WaveformFields value={waveform} onChange={(next) => editForm({ waveform: next })} />
          {number('cn0DbHz', 'C/N0', 'dB-Hz', -20, 150)}
          {number('offsetHz', 'Offset', 'Hz', ...LIMITS.offsetHz)}
          {toggle('isKeyed', 'Keyed')}
          {isKeyed && number('onS', 'On for', 's', 0.01, 1e5)}
          {isKeyed && number('offS', 'Off for', 's', 0.01, 1e5)}
          {toggle('wanders', 'Its frequency wanders')}
          {wanders && number('wanderHz', 'Its span', 'Hz', ...LIMITS.wanderHz)}
          {wanders && number('wanderPeriodS', 'Its period', 's', ...LIMITS.wanderPeriodS)}
        </Section>
        <Section title="On the way">
          {orbit && <IonosphereFields />}
          {!(orbit && ionosphereFromForm()) && number('refraction', 'Refraction', 'fraction', 0, 0.9)}
          {toggle('fades', 'Fading')}
          {fades && number('fadingPeriodS', 'A dip every', 's', 0.1, 1e5)}
          {toggle('hasOther', 'A second source')}
          {hasOther && number('otherAzimuthDeg', 'Its azimuth', '°', 0, 360)}
          {hasOther && number('otherElevationDeg', 'Its elevation', '°', -90, 90)}
          {hasOther && number('otherHz', 'Its offset', 'Hz', ...LIMITS.offsetHz)}
          {hasOther && number('otherDb', 'Its level', 'dB', -100, 100)}
          {hasOther && (
            <WaveformFields isOther value={otherWaveform} onChange={(next) => editForm({ otherWaveform: next })} />
          )}
          <ClutterFields form={clutterForm} />
        </Section>
        <Section title="Receiver">
          {number('durationS', 'Duration', 's', ...LIMITS.durationS)}
          {number('sampleRateHz', 'Rate', 'Hz', ...LIMITS.sampleRateHz, true)}
          {number('bits', 'Converter', 'bits', 2, 24, true)}
          {number('cableErrorNs', 'Cable errors', 'ns SD', 0, 1e9)}
          {number('seed', 'Seed', '', 0, 2 ** 32, true)}
          <FaultFields />
        </Section>
      </div>
      <TaskControls task={simulating} label="Simulate…" onStart={simulate} />
    </>
  )
}
