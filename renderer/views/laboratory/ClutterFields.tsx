import { MAINS_HZ } from '../../../main/engine/simulate/clutter/clutter'
import { LIMITS } from '../../../main/engine/simulate/limits'
import { Check, Select } from '../../components/fields'
import { numberFieldsOf } from '../../components/form-fields'
import { patcher } from '../../state/setter'
import type { CLUTTER_SWITCHES, ClutterForm } from './clutter-form'

const MAINS_OPTIONS = MAINS_HZ.map((hz) => [hz, `${hz} Hz`] as const)

export function ClutterFields({ form }: { form: ClutterForm }) {
  const { hasCrashes, hasLocalNoise, hasHum, hasCommonNoise, hasDc, hasEcho, mainsHz } = form.value
  const edit = patcher(form)
  const number = numberFieldsOf(form)
  const toggle = (key: keyof typeof CLUTTER_SWITCHES, label: string, title: string) => (
    <Check label={label} title={title} checked={form.value[key]} onChange={(on) => edit({ [key]: on })} />
  )
  return (
    <>
      {toggle(
        'hasCrashes',
        'Static crashes',
        "Lightning in four storms. The level is a typical crash's, over the noise.",
      )}
      {hasCrashes && number('crashesPerS', 'Crashes', 'a second', ...LIMITS.crashesPerS)}
      {hasCrashes && number('crashDb', 'Crash level', 'dB', -100, 100)}
      {toggle('hasLocalNoise', 'A local noise source', 'Such as a power supply. The level is over the noise.')}
      {hasLocalNoise && number('noiseAzimuthDeg', 'Noise from', '°', 0, 360)}
      {hasLocalNoise && number('noiseElevationDeg', 'Noise elevation', '°', -90, 90)}
      {hasLocalNoise && number('noiseDb', 'Noise level', 'dB', -100, 100)}
      {toggle('hasHum', 'Mains hum', "The level is each harmonic's, over the source.")}
      {hasHum && (
        <Select label="Mains" value={mainsHz} options={MAINS_OPTIONS} onChange={(hz) => edit({ mainsHz: hz })} />
      )}
      {hasHum && number('humDb', 'Hum level', 'dB', -100, 100)}
      {toggle('hasCommonNoise', 'One noise on every input', "The level is over each input's own noise.")}
      {hasCommonNoise && number('commonNoiseDb', 'Common level', 'dB', -100, 100)}
      {toggle(
        'hasDc',
        'DC offsets or spike',
        "In I/Q, the oscillator's wandering spike. The level is over the source.",
      )}
      {hasDc && number('dcDb', 'DC level', 'dB', -100, 100)}
      {toggle('hasEcho', 'A reflection from nearby', 'The level is over the source.')}
      {hasEcho && number('echoAzimuthDeg', 'Echo from', '°', 0, 360)}
      {hasEcho && number('echoElevationDeg', 'Echo elevation', '°', -90, 90)}
      {hasEcho && number('echoDb', 'Echo level', 'dB', -100, 20)}
    </>
  )
}
