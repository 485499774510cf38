import type { ComponentChildren } from 'preact'
import { useId, useState } from 'preact/hooks'
import { quantityOrNaN } from '../../main/formats/quantity'
import { unitOfLabel } from '../../main/formats/units'

interface Labelled {
  label: string
  /** In a table the column heading says it, so the label is for screen readers only. */
  bare?: boolean
}

export function Field({ label, bare, children }: Labelled & { children(id: string): ComponentChildren }) {
  const id = useId()
  return (
    <div class={bare ? 'field bare' : 'field'}>
      <label for={id}>{label}</label>
      {children(id)}
    </div>
  )
}

interface TextProps extends Labelled {
  value: string
  placeholder?: string
  unit?: string
  numeric?: boolean
  title?: string
  /** Called on Enter or on leaving the field. Returns what is wrong with the text, if anything. */
  onCommit(text: string): string | undefined | Promise<string | undefined>
  onStep?(steps: number): void
}

/** Keeps what is typed to itself until it is committed, so that half a number never starts an analysis. */
export function TextField({ value, placeholder, unit, numeric, title, onCommit, onStep, ...labelled }: TextProps) {
  const [draft, setDraft] = useState<{ text: string; of: string; problem?: string }>()
  const current = draft?.of === value ? draft : undefined
  const commit = async (): Promise<void> => {
    if (!current) return
    const problem = current.text === value ? undefined : await onCommit(current.text)
    setDraft(problem ? { ...current, problem } : undefined)
  }
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') void commit()
    else if (event.key === 'Escape') setDraft(undefined)
    else if (onStep && (event.key === 'ArrowUp' || event.key === 'ArrowDown')) {
      event.preventDefault()
      onStep((event.key === 'ArrowUp' ? 1 : -1) * (event.shiftKey ? 10 : 1))
    }
  }
  return (
    <Field {...labelled}>
      {(id) => (
        <>
          <span class={`input${numeric ? ' numeric' : ''}`}>
            <input
              id={id}
              type="text"
              inputMode={numeric ? 'decimal' : 'text'}
              autocomplete="off"
              value={current?.text ?? value}
              placeholder={placeholder}
              title={title}
              data-editing={current ? '' : undefined}
              aria-invalid={!!current?.problem}
              onInput={(event) => setDraft({ text: event.currentTarget.value, of: value })}
              onKeyDown={onKeyDown}
              onBlur={commit}
            />
            {unit && <span class="unit">{unit}</span>}
          </span>
          {current?.problem && (
            <p class="problem" role="alert">
              {current.problem}
            </p>
          )}
        </>
      )}
    </Field>
  )
}

interface NumberProps extends Labelled {
  value: number | undefined
  unit?: string
  min?: number
  max?: number
  /** For the arrow keys. */
  step?: number
  /** Where they start from while the field is empty. */
  stepsFrom?: number
  whole?: boolean
  /** Shown to this many places at most. The value keeps them all. */
  decimals?: number
  placeholder?: string
  onChange(value: number): void
  /** Makes the field optional. */
  onClear?(): void
}

const tidy = (value: number): number => Number(value.toPrecision(12))

/** Takes any unit of the same kind as the one that it shows. */
export function NumberField({
  value,
  min = -1e6,
  max = 1e6,
  step = 1,
  stepsFrom = 0,
  whole,
  decimals = 12,
  onChange,
  onClear,
  ...rest
}: NumberProps) {
  const accept = (number: number): string | undefined => {
    if (!Number.isFinite(number) || (whole && !Number.isInteger(number)))
      return `Type a ${whole ? 'whole ' : ''}number.`
    if (number < min || number > max) return `Use ${min} to ${max}.`
    onChange(number)
  }
  const onCommit = (text: string): string | undefined => {
    if (text.trim() === '') return onClear ? void onClear() : 'Type a number.'
    let number: number
    try {
      number = quantityOrNaN(text, unitOfLabel(rest.unit))
    } catch (error) {
      return (error as Error).message
    }
    return accept(tidy(number))
  }
  const onStep = (steps: number): void => void accept(tidy((value ?? stepsFrom) + steps * step))
  return (
    <TextField
      {...rest}
      numeric
      value={value === undefined ? '' : String(tidy(Number(value.toFixed(decimals))))}
      onCommit={onCommit}
      onStep={onStep}
    />
  )
}

interface SelectProps<Value> extends Labelled {
  value: Value
  options: readonly (readonly [Value, string])[]
  disabled?: boolean
  onChange(value: Value): void
}

export function Select<Value extends string | number>({
  value,
  options,
  disabled,
  onChange,
  ...labelled
}: SelectProps<Value>) {
  const choose = ({ currentTarget }: { currentTarget: HTMLSelectElement }): void => {
    const [chosen] = options[currentTarget.selectedIndex]
    // The choice may be an action, or be refused, and leave the value as it was.
    currentTarget.value = String(value)
    onChange(chosen)
  }
  return (
    <Field {...labelled}>
      {(id) => (
        <select id={id} value={value} disabled={disabled} onChange={choose}>
          {options.map(([option, text]) => (
            <option key={option} value={option}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Field>
  )
}

interface CheckProps {
  label: string
  checked: boolean
  title?: string
  disabled?: boolean
  onChange(checked: boolean): void
}

export function Check({ label, title, onChange, ...state }: CheckProps) {
  return (
    <label class="check" title={title}>
      <input type="checkbox" {...state} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  )
}
