import type { Command } from '../../commands/table'
import { Dialog } from '../../components/Dialog'
import { Button } from '../../components/parts'
import { catalog } from '../../state/catalog'
import { closeModal } from '../../state/navigation'

const GESTURES = [
  ['Move the cursor', 'Click a plot'],
  ['Select a stretch', 'Drag sideways'],
  ['Adjust it', 'Drag either edge'],
  ['Set the band', 'Drag up the spectrogram'],
  ['Track a box', 'Drag across the spectrogram at a slant'],
  ['Set the sector', 'Shift and drag on the sky'],
  ['Zoom', 'Wheel'],
  ['Zoom in frequency', 'Wheel over its axis, or with Ctrl'],
  ['Pan', 'Shift and wheel or drag'],
]

export function Shortcuts({ menus }: { menus: Record<string, Record<string, Command>> }) {
  const control = navigator.platform.startsWith('Mac') ? '⌘' : 'Ctrl'
  const groups = Object.entries(menus).map(([title, commands]) => ({
    title,
    entries: Object.values(commands).flatMap(({ label, shortcut }) =>
      shortcut ? [[label, shortcut.replace('Ctrl', control)]] : [],
    ),
  }))
  return (
    <Dialog title="Keys and gestures" onClose={closeModal}>
      <div class="shortcuts">
        {[{ title: 'Mouse', entries: GESTURES }, ...groups].map(({ title, entries }) => (
          <section key={title}>
            <h3>{title}</h3>
            {entries.map(([label, keys]) => (
              <p key={label}>
                {label} <kbd>{keys}</kbd>
              </p>
            ))}
          </section>
        ))}
      </div>
      <footer>
        <span class="hint spacer">Skybearing {catalog.version}</span>
        <Button onClick={closeModal}>Close</Button>
      </footer>
    </Dialog>
  )
}
