import { Dialog } from '../../components/Dialog'
import { Button } from '../../components/parts'
import { closeModal } from '../../state/navigation'

export function MissingCapture({ missing, onLocate }: { missing: string[]; onLocate(): void }) {
  return (
    <Dialog title="The capture has moved" onClose={closeModal}>
      <p>The workspace is intact, but its capture is no longer here:</p>
      <p class="path hint">{missing.join(', ')}</p>
      {missing.length > 1 && <p>Find any one of these files, and the others will be looked for beside it.</p>}
      <footer>
        <Button onClick={closeModal}>Cancel</Button>
        <Button kind="primary" onClick={onLocate}>
          Find it…
        </Button>
      </footer>
    </Dialog>
  )
}
