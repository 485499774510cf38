import { useState } from 'preact/hooks'
import { Dialog } from '../../components/Dialog'
import { Button } from '../../components/parts'
import { closeModal } from '../../state/navigation'
import { cursorS, momentText, roundTime } from '../../state/timeline'
import { edit, notes } from '../../state/workspace'

/** Adds a note at the cursor, or rewrites the one at `index`. */
export function NoteDialog({ index }: { index?: number }) {
  const [note, setNote] = useState(() => notes.value[index ?? -1] ?? { timeS: roundTime(cursorS.peek()), text: '' })
  const submit = (event: Event): void => {
    event.preventDefault()
    edit({ notes: [...notes.value.filter((_, i) => i !== index), note].sort((a, b) => a.timeS - b.timeS) })
    closeModal()
  }
  return (
    <Dialog title={`Note at ${momentText(note.timeS, 0.1)}`} onClose={closeModal}>
      <form onSubmit={submit}>
        <span class="input">
          <input
            type="text"
            aria-label="Note"
            maxLength={10_000}
            value={note.text}
            onInput={(event) => setNote({ ...note, text: event.currentTarget.value })}
          />
        </span>
        <footer>
          <Button onClick={closeModal}>Cancel</Button>
          <button type="submit" class="primary" disabled={!note.text.trim()}>
            Keep
          </button>
        </footer>
      </form>
    </Dialog>
  )
}
