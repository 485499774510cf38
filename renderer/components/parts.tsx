import type { ComponentChildren } from 'preact'
import type { Progress } from '../service/query'

interface ButtonProps {
  onClick(): void
  kind?: 'primary' | 'quiet' | 'danger'
  disabled?: boolean
  /** For a button whose contents do not name it. */
  label?: string
  title?: string
  pressed?: boolean
  /** A click leaves it unfocused, so that Space still plays. */
  keepsFocusAway?: boolean
  children: ComponentChildren
}

export function Button({
  onClick,
  kind,
  disabled,
  label,
  title = label,
  pressed,
  keepsFocusAway,
  children,
}: ButtonProps) {
  return (
    <button
      type="button"
      class={kind}
      disabled={disabled}
      aria-label={label}
      aria-pressed={pressed}
      title={title}
      onClick={(event) => {
        if (keepsFocusAway && event.detail > 0) event.currentTarget.blur()
        onClick()
      }}
    >
      {children}
    </button>
  )
}

export function Section({
  title,
  actions,
  children,
}: {
  title: string
  actions?: ComponentChildren
  children: ComponentChildren
}) {
  return (
    <section class="section" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {actions}
      </header>
      {children}
    </section>
  )
}

export function Message({ kind, children }: { kind: 'error' | 'warning' | 'good'; children: ComponentChildren }) {
  return (
    <div class={`message ${kind}`} role={kind === 'error' ? 'alert' : 'status'}>
      {children}
    </div>
  )
}

export function Warnings({ warnings = [] }: { warnings?: string[] }) {
  return (
    <>
      {warnings.map((warning) => (
        <Message key={warning} kind="warning">
          {warning}
        </Message>
      ))}
    </>
  )
}

/** What an analysis chose or passed over. Nothing is wrong, so it is quieter than a warning. */
export function Remarks({ remarks = [] }: { remarks?: string[] }) {
  return (
    <>
      {remarks.map((remark) => (
        <p key={remark} class="hint">
          {remark}
        </p>
      ))}
    </>
  )
}

export function ProgressBar({ progress, onCancel }: { progress: Progress; onCancel?(): void }) {
  return (
    <div class="progress">
      <span>{progress.stage}</span>
      <progress value={progress.fraction} aria-label={progress.stage} />
      {onCancel && <Button onClick={onCancel}>Cancel</Button>}
    </div>
  )
}
