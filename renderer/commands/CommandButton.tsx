import { useComputed } from '@preact/signals'
import type { ComponentChildren } from 'preact'
import { Button } from '../components/parts'
import { isEnabled, runCommand } from './connect'
import { COMMANDS } from './table'

interface Props {
  id: string
  kind?: 'primary' | 'quiet'
  /** Text names the button itself; an icon takes the command's name. */
  children: ComponentChildren
}

export function CommandButton({ id, kind, children }: Props) {
  const { label, shortcut, isChecked } = COMMANDS[id]
  const enabled = useComputed(() => isEnabled(id))
  return (
    <Button
      kind={kind}
      label={typeof children === 'string' ? undefined : label}
      title={shortcut ? `${label} (${shortcut})` : label}
      disabled={!enabled.value}
      pressed={isChecked?.()}
      keepsFocusAway
      onClick={() => runCommand(id)}
    >
      {children}
    </Button>
  )
}
