import { useEffect, useState } from 'preact/hooks'
import type { Result } from '../../../main/service/api'
import { Dialog } from '../../components/Dialog'
import { Button, Section } from '../../components/parts'
import { call } from '../../service/client'
import { fileName } from '../../service/files'
import { memoryChanges, otherDrafts } from '../../state/documents'
import { closeModal } from '../../state/navigation'
import { attempt } from '../../state/notices'
import { openFiles, resume } from '../../state/opening'

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' })

export function Recent({ whenEmpty }: { whenEmpty?: string }) {
  const [known, setKnown] = useState<Result<'listRecent'>>()
  useEffect(() => void call('listRecent', {}).then(setKnown, () => {}), [memoryChanges.value])
  if (!known) return null
  const drafts = otherDrafts(known.drafts)
  const discard = (id: string): Promise<void> =>
    attempt(async () => {
      await call('dropDraft', { id })
      memoryChanges.value++
    })
  return (
    <div class="recent">
      {drafts.length > 0 && (
        <Section title="Unsaved work">
          {drafts.map((draft) => (
            <div key={draft.id} class="entry">
              <span class="clipped">{draft.name}</span>
              <span class="hint clipped spacer">{WHEN.format(draft.timeMs)}</span>
              <Button onClick={() => resume(draft)}>Restore</Button>
              <Button kind="quiet" onClick={() => discard(draft.id)}>
                Discard
              </Button>
            </div>
          ))}
        </Section>
      )}
      {known.recent.length > 0 && (
        <Section title="Recent">
          {known.recent.map((paths) => (
            <div key={paths.join()} class="entry">
              <Button kind="quiet" onClick={() => openFiles(paths)}>
                {fileName(paths[0]) + (paths.length > 1 ? ` and ${paths.length - 1} more` : '')}
              </Button>
              <span class="hint clipped">{paths[0].slice(0, -fileName(paths[0]).length)}</span>
            </div>
          ))}
        </Section>
      )}
      {drafts.length + known.recent.length === 0 && <p class="hint">{whenEmpty}</p>}
    </div>
  )
}

export function RecentDialog() {
  return (
    <Dialog title="Recent and unsaved work" onClose={closeModal}>
      <Recent whenEmpty="Nothing has been opened yet." />
      <footer>
        <Button onClick={closeModal}>Close</Button>
      </footer>
    </Dialog>
  )
}
