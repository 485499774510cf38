import { LIMITS } from '../../../main/engine/simulate/limits'
import { SCALE_NAMES } from '../../../plots/study/layout'
import { Check, Select } from '../../components/fields'
import { numberFieldsOf } from '../../components/form-fields'
import { Section } from '../../components/parts'
import { catalog } from '../../state/catalog'
import { station } from '../../state/workspace'
import { ClutterFields } from './ClutterFields'
import { clutterForm, editForm, form, IN_USE, LEVELS, suitsWaveform } from './state'
import { WaveformFields } from './WaveformFields'

const number = numberFieldsOf(form)

function Ticks({
  field,
  options,
}: {
  field: 'stations' | 'estimators'
  options: { id: string; name: string; title?: string; disabled?: boolean }[]
}) {
  const chosen = form.value[field]
  const toggle = (id: string, on: boolean): void =>
    editForm({
      [field]: options.map((option) => option.id).filter((other) => (other === id ? on : chosen.includes(other))),
    })
  return (
    <div class={`ticks ${field}`}>
      {options.map(({ id, name, title, disabled }) => (
        <Check
          key={id}
          label={name}
          title={title}
          disabled={disabled}
          checked={!disabled && chosen.includes(id)}
          onChange={(on) => toggle(id, on)}
        />
      ))}
    </div>
  )
}

export function RunFields({ withRate }: { withRate?: boolean }) {
  return (
    <Section title="Runs">
      {number('runs', 'Each case', 'runs', 1, 1e5, true)}
      {withRate && number('sampleRateHz', 'Rate', 'Hz', ...LIMITS.sampleRateHz, true)}
      {number('seed', 'Seed', '', 0, 2 ** 32, true)}
    </Section>
  )
}

export function StudyFields() {
  const { kind, scale, fromDb, toDb, waveform } = form.value
  const { unit } = SCALE_NAMES[scale]
  const arrays = catalog.presets
    .filter(({ id }) => /^(hermanus(-\d)?|circle-5)$/.test(id))
    .map((preset) => ({ id: preset.id, name: preset.station.name }))
  return (
    <>
      <Section title="Estimators">
        <Ticks
          field="estimators"
          options={catalog.estimators.map(({ id, name, advice }) => ({
            id,
            name: id,
            title: `${name}. ${suitsWaveform(id) ? advice : 'It needs a tone.'}`,
            disabled: !suitsWaveform(id),
          }))}
        />
      </Section>
      <Section title="Stations">
        <Ticks
          field="stations"
          options={[{ id: IN_USE, name: 'The one in use', title: station.value.name }, ...arrays]}
        />
      </Section>
      <Section title="Signal">
        <WaveformFields value={waveform} onChange={(next) => editForm({ waveform: next })} />
        <Select
          bare
          label="Scale of strength"
          value={scale}
          options={Object.entries(SCALE_NAMES).map(([id, { name }]) => [id as typeof scale, name])}
          onChange={(next) => editForm({ scale: next, ...LEVELS[next] })}
        />
        {kind === 'level' && number('fromDb', 'From', unit, -100, toDb - 2)}
        {kind === 'level'
          ? number('toDb', 'To', unit, fromDb + 2, 150)
          : number('levelDb', 'Strength', unit, -100, 150)}
        {kind !== 'map' && number('azimuthDeg', 'Azimuth', '°', 0, 360)}
        {kind !== 'map' && number('elevationDeg', 'Elevation', '°', 0, 90)}
        {kind !== 'window' && number('windowS', 'Window', 's', ...LIMITS.windowS)}
        {number('driftHzPerS', 'Drift', 'Hz/s', -1e4, 1e4)}
      </Section>
      <Section title="Clutter">
        <ClutterFields form={clutterForm} />
      </Section>
      <RunFields withRate />
    </>
  )
}
