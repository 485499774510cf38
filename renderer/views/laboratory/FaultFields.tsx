import { signal } from '@preact/signals'
import type { HardwareFaults } from '../../../main/engine/simulate/hardware'
import { Check, NumberField, Select } from '../../components/fields'
import { numberFieldsOf } from '../../components/form-fields'
import { patcher } from '../../state/setter'
import { station } from '../../state/workspace'

const SWITCHES = {
  isReversed: false,
  isSwapped: false,
  isShifted: false,
  hasTurns: false,
  hasLags: false,
  hasGains: false,
  isCoupled: false,
  isIqExchanged: false,
}
const LISTS = { turnsDeg: [0, 90], lagsSamples: [0, 1], gainsDb: [0, -6] }
const PICKS = { reversed: 2, swapped: 1, swappedWith: 2 }

/** Each fault keeps its numbers while it is switched off. */
const form = signal({ ...SWITCHES, ...LISTS, ...PICKS, shiftedBy: 1, couplingDb: -12 })
const edit = patcher(form)
const number = numberFieldsOf(form)

// The station may have changed since the form was filled in.
const picked = (key: keyof typeof PICKS): number => Math.min(form.value[key], station.value.elements.length)
const listOf = (key: keyof typeof LISTS): number[] => station.value.elements.map((_, i) => form.value[key][i] ?? 0)
const isIq = (): boolean => station.value.receiver.sampling === 'iq'

export function faultsFromForm(): HardwareFaults | undefined {
  const { value } = form
  const faults: HardwareFaults = {
    ...(value.isReversed && { reversed: [picked('reversed')] }),
    ...(value.isSwapped && { swapped: [picked('swapped'), picked('swappedWith')] }),
    ...(value.isShifted && { shiftedBy: value.shiftedBy }),
    ...(value.hasTurns && { turnsDeg: listOf('turnsDeg') }),
    ...(value.hasLags && { lagsSamples: listOf('lagsSamples') }),
    ...(value.hasGains && { gainsDb: listOf('gainsDb') }),
    ...(value.isCoupled && { couplingDb: value.couplingDb }),
    ...(value.isIqExchanged && isIq() && { isIqExchanged: true }),
  }
  return Object.keys(faults).length > 0 ? faults : undefined
}

const toggle = (key: keyof typeof SWITCHES, label: string) => (
  <Check label={label} checked={form.value[key]} onChange={(on) => edit({ [key]: on })} />
)

const pick = (key: keyof typeof PICKS, label: string) => (
  <Select
    label={label}
    value={picked(key)}
    options={station.value.elements.map(({ name }, i) => [i + 1, name] as const)}
    onChange={(element) => edit({ [key]: element })}
  />
)

const eachElement = (key: keyof typeof LISTS, what: string, unit: string, limit: number) =>
  station.value.elements.map(({ name, channel }, i) => (
    <NumberField
      key={channel}
      label={`${name} ${what}`}
      unit={unit}
      min={-limit}
      max={limit}
      value={listOf(key)[i]}
      onChange={(next) => edit({ [key]: listOf(key).map((old, k) => (k === i ? next : old)) })}
    />
  ))

export function FaultFields() {
  const { isReversed, isSwapped, isShifted, hasTurns, hasLags, hasGains, isCoupled } = form.value
  return (
    <>
      {toggle('isReversed', 'An element reversed')}
      {isReversed && pick('reversed', 'Reversed')}
      {toggle('isSwapped', 'Two elements swapped')}
      {isSwapped && pick('swapped', 'Swap')}
      {isSwapped && pick('swappedWith', 'With')}
      {toggle('isShifted', 'All shifted along the channels')}
      {isShifted && number('shiftedBy', 'Shifted by', 'channels', -64, 64, true)}
      {toggle('hasTurns', 'Phases turned')}
      {hasTurns && eachElement('turnsDeg', 'turn', '°', 360)}
      {toggle('hasLags', 'Channels late')}
      {hasLags && eachElement('lagsSamples', 'lag', 'samples', 1e9)}
      {toggle('hasGains', 'Unequal gains')}
      {hasGains && eachElement('gainsDb', 'gain', 'dB', 60)}
      {toggle('isCoupled', 'Neighbours coupled')}
      {isCoupled && number('couplingDb', 'Coupling', 'dB', -100, 0)}
      {isIq() && toggle('isIqExchanged', 'I and Q exchanged')}
    </>
  )
}
