import { useState } from 'preact/hooks'
import type { OrbitElements } from '../../../main/engine/sky/orbit'
import { Dialog } from '../../components/Dialog'
import { Button } from '../../components/parts'
import { closeModal } from '../../state/navigation'

const MOST_LISTED = 200

export function SatellitePicker({ orbits, onPick }: { orbits: OrbitElements[]; onPick(orbit: OrbitElements): void }) {
  const [filter, setFilter] = useState('')
  const matches = orbits.filter(({ name, catalogNumber }) =>
    `${name} ${catalogNumber}`.toLowerCase().includes(filter.trim().toLowerCase()),
  )
  const pick = (orbit: OrbitElements): void => {
    closeModal()
    onPick(orbit)
  }
  return (
    <Dialog title="Choose a satellite" onClose={closeModal}>
      <span class="input">
        <input
          type="text"
          aria-label="Name or number"
          placeholder="Name or number"
          value={filter}
          onInput={(event) => setFilter(event.currentTarget.value)}
        />
      </span>
      <div class="files">
        {matches.slice(0, MOST_LISTED).map((orbit) => (
          <Button key={orbit.catalogNumber} onClick={() => pick(orbit)}>
            <span>{orbit.name}</span>
            <span class="hint">{orbit.catalogNumber}</span>
          </Button>
        ))}
        {matches.length > MOST_LISTED && (
          <p class="hint">Type to narrow down the other {matches.length - MOST_LISTED}.</p>
        )}
      </div>
      <footer>
        <Button onClick={closeModal}>Cancel</Button>
      </footer>
    </Dialog>
  )
}
