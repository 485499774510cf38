import type { SignalChoice } from '../../main/engine/array/station'
import { Select } from './fields'

const NAMES: Record<SignalChoice, string> = { auto: 'Automatic', tone: 'Tone', band: 'Band', pulses: 'Pulses' }
const OPTIONS = Object.entries(NAMES) as [SignalChoice, string][]

interface Props {
  value?: SignalChoice
  /** Names the lack of a choice, where no one station's could stand in for it. */
  unset?: string
  onChange(signal: SignalChoice | undefined): void
}

export function SignalSelect({ value, unset, onChange }: Props) {
  return (
    <Select<SignalChoice | ''>
      label="Signal"
      value={value ?? (unset ? '' : 'auto')}
      options={unset ? [['', unset], ...OPTIONS] : OPTIONS}
      onChange={(signal) => onChange(signal || undefined)}
    />
  )
}
