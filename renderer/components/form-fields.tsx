import type { Signal } from '@preact/signals'
import { NumberField } from './fields'

type NumberKey<Form> = { [Key in keyof Form]: Form[Key] extends number ? Key : never }[keyof Form]

/** Makes the fields for the numbers of a form that is kept in a signal. */
export function numberFieldsOf<Form>(form: Signal<Form>) {
  return (key: NumberKey<Form>, label: string, unit: string, min: number, max: number, whole = false) => (
    <NumberField
      label={label}
      unit={unit}
      min={min}
      max={max}
      whole={whole}
      value={form.value[key] as number}
      onChange={(value) => {
        form.value = { ...form.value, [key]: value }
      }}
    />
  )
}
