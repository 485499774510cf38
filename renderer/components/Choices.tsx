interface Props<Id> {
  label: string
  value: Id
  options: { id: Id; name: string; about: string }[]
  onChange(id: Id): void
}

/** Radio buttons, each with a line that explains it. */
export function Choices<Id extends string>({ label, value, options, onChange }: Props<Id>) {
  return (
    <div class="choices" role="radiogroup" aria-label={label}>
      {options.map(({ id, name, about }) => (
        <label key={id}>
          <input type="radio" name={label} aria-label={name} checked={id === value} onChange={() => onChange(id)} />
          <span class="name">{name}</span>
          <span class="hint">{about}</span>
        </label>
      ))}
    </div>
  )
}
