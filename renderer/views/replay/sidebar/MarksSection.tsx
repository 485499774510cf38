import type { ComponentChildren } from 'preact'
import { Icon } from '../../../components/Icon'
import { Button, Section } from '../../../components/parts'
import { showModal } from '../../../state/navigation'
import { momentText, moveCursor } from '../../../state/timeline'
import { edit, editSettings, notes, settings } from '../../../state/workspace'
import { NoteDialog } from '../../dialogs/NoteDialog'

function Mark({
  timeS,
  name,
  onRemove,
  children,
}: {
  timeS: number
  name: string
  onRemove(): void
  children: ComponentChildren
}) {
  return (
    <div class="entry">
      <Button kind="quiet" title="Go there" onClick={() => moveCursor(timeS)}>
        {momentText(timeS)}
      </Button>
      {children}
      <Button kind="quiet" label={`Remove the ${name} at ${momentText(timeS)}`} onClick={onRemove}>
        <Icon name="remove" />
      </Button>
    </div>
  )
}

export function MarksSection() {
  const { exclusions } = settings.value
  if (exclusions.length + notes.value.length === 0) return null
  return (
    <Section title="Notes and exclusions">
      {notes.value.map(({ timeS, text }, index) => (
        <Mark
          key={index}
          timeS={timeS}
          name="note"
          onRemove={() => edit({ notes: notes.value.filter((_, i) => i !== index) })}
        >
          <button
            type="button"
            class="quiet text spacer"
            title="Rewrite"
            onClick={() => showModal(() => <NoteDialog index={index} />)}
          >
            {text}
          </button>
        </Mark>
      ))}
      {exclusions.map(([fromS, toS], index) => (
        <Mark
          key={index}
          timeS={fromS}
          name="exclusion"
          onRemove={() => editSettings({ exclusions: exclusions.filter((_, i) => i !== index) })}
        >
          <span class="hint spacer">Excluded until {momentText(toS)}</span>
        </Mark>
      ))}
    </Section>
  )
}
