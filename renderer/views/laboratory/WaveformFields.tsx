import { LIMITS } from '../../../main/engine/simulate/limits'
import type { WaveformChoice, WaveformKind } from '../../../main/engine/simulate/waveforms/waveform'
import { WAVEFORM_NAMES } from '../../../plots/study/waveform-text'
import { NumberField, Select } from '../../components/fields'

interface Props {
  value: WaveformChoice
  /** Words the labels for the second source. */
  isOther?: boolean
  onChange(value: WaveformChoice): void
}

const OPTIONS = Object.entries(WAVEFORM_NAMES) as [WaveformKind, string][]

/** A waveform and its numbers. Those left empty suit themselves to the station's search band. */
export function WaveformFields({ value, isOther, onChange }: Props) {
  const labelOf = (name: string): string => (isOther ? `Its ${name.toLowerCase()}` : name)
  const optional = (
    name: string,
    unit: string,
    [min, max]: readonly [number, number],
    number: number | undefined,
    changed: (number?: number) => WaveformChoice,
  ) => (
    <NumberField
      key={name}
      {...{ unit, min, max }}
      label={labelOf(name)}
      placeholder="auto"
      value={number}
      onChange={(next) => onChange(changed(next))}
      onClear={() => onChange(changed())}
    />
  )
  return (
    <>
      <Select
        label={labelOf('Waveform')}
        value={value.kind}
        options={OPTIONS}
        onChange={(kind) => onChange({ kind })}
      />
      {value.kind === 'pulses'
        ? [
            optional('Pulse length', 's', LIMITS.pulseS, value.lengthS, (lengthS) => ({ ...value, lengthS })),
            optional('Period', 's', LIMITS.pulseS, value.periodS, (periodS) => ({ ...value, periodS })),
          ]
        : value.kind !== 'tone' &&
          optional('Bandwidth', 'Hz', LIMITS.bandwidthHz, value.bandwidthHz, (bandwidthHz) => ({
            ...value,
            bandwidthHz,
          }))}
    </>
  )
}
