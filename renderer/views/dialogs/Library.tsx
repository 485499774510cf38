import '../../styles/library.css'
import { useState } from 'preact/hooks'
import type { Station } from '../../../main/engine/array/station'
import { isSameName, isSameStation, type LibraryEntry } from '../../../main/formats/station/library-entry'
import { fixed } from '../../../plots/format'
import { Choices } from '../../components/Choices'
import { Dialog } from '../../components/Dialog'
import { TextField } from '../../components/fields'
import { Button, Warnings } from '../../components/parts'
import { Table } from '../../components/Table'
import { saveStation } from '../../state/documents'
import { library, ownEntries, refreshLibrary, renameStation, restoreStation, setRemoved } from '../../state/library'
import { closeModal, showModal } from '../../state/navigation'
import { isStationChosen, station } from '../../state/workspace'
import { calibrateBy } from '../calibrate/CalibrateView'
import { compareWith } from '../calibrate/Compare'
import { calibrationDate, methodText, minuteText } from '../station/calibration-text'
import { DriftHistory } from '../station/DriftHistory'

const count = (n: number, noun: string): string => `${n || 'no'} ${noun}${n === 1 ? '' : 's'}`
const isInUse = (one: Station): boolean => isStationChosen.value && isSameStation(one, station.value)

function use(one: Station): void {
  closeModal()
  void restoreStation(one)
}

function Actions({ version, what }: { version: Station; what: string }) {
  const compare = (): void => {
    closeModal()
    compareWith(version)
    calibrateBy('compare')
  }
  return (
    <span class="version-actions">
      <Button kind="quiet" label={`Restore ${what}`} disabled={isInUse(version)} onClick={() => use(version)}>
        {isInUse(version) ? 'In use' : 'Restore'}
      </Button>
      <Button kind="quiet" label={`Compare ${what} with the station in use`} onClick={compare}>
        Compare
      </Button>
      <Button kind="quiet" label={`Export ${what}`} onClick={() => saveStation(version)}>
        Export…
      </Button>
    </span>
  )
}

function Details({ entry, onRename }: { entry: LibraryEntry; onRename(name: string): void }) {
  const { name } = entry.station
  const rename = async (text: string): Promise<string | undefined> => {
    const to = text.trim()
    if (!to || to.length > 200) return 'Type a name of up to 200 characters.'
    try {
      await renameStation(name, to)
      onRename(to)
    } catch (error) {
      return (error as Error).message
    }
  }
  const calibrations = entry.calibrations.map((one) => [
    calibrationDate(one),
    methodText(one),
    `${fixed(one.calibration.residualAfterDeg, 2)}°`,
    <Actions key="actions" version={one} what={`the calibration of ${calibrationDate(one)}`} />,
  ])
  const others = entry.others.map(({ time, station: one }) => [
    minuteText(time),
    `${count(one.elements.length, 'element')}, ${methodText(one)}`,
    <Actions key="actions" version={one} what={`the version of ${minuteText(time)}`} />,
  ])
  return (
    <div class="column library-details">
      <div class="library-head">
        <TextField label="Rename" value={name} onCommit={rename} />
        {entry.removed ? (
          <Button kind="primary" onClick={() => setRemoved(name, false)}>
            Put back
          </Button>
        ) : (
          <>
            <Button kind="primary" disabled={isInUse(entry.station)} onClick={() => use(entry.station)}>
              {isInUse(entry.station) ? 'In use' : 'Use'}
            </Button>
            <Button onClick={() => saveStation(entry.station)}>Export…</Button>
            <Button title="It leaves the menus, and can be put back" onClick={() => setRemoved(name, true)}>
              Remove
            </Button>
          </>
        )}
      </div>
      {calibrations.length === 0 ? (
        <p class="hint">No calibration yet. Each one that you use is kept here.</p>
      ) : (
        <Table
          label="Calibrations"
          headings={['Calibrated (UTC)', 'From', 'Residual', '']}
          rows={calibrations.reverse()}
        />
      )}
      <DriftHistory entry={entry} />
      {others.length > 0 && (
        <Table
          label="Other versions"
          headings={['Set aside (UTC)', 'Another version of this name', '']}
          rows={others}
        />
      )}
    </div>
  )
}

function Library() {
  const [name, setName] = useState(station.value.name)
  const { problems } = library.value
  const entries = [...ownEntries.value, ...library.value.entries.filter((entry) => entry.removed)]
  const chosen = entries.find((entry) => isSameName(entry.station.name, name)) ?? entries.at(0)
  const options = entries.map(({ station: one, calibrations, removed }) => ({
    id: one.name,
    name: one.name,
    about: `${removed ? 'Removed' : count(one.elements.length, 'element')}, ${count(calibrations.length, 'calibration')}`,
  }))
  return (
    <Dialog title="Your stations" onClose={closeModal}>
      <Warnings warnings={problems.map((problem) => `${problem} The file is left as it is.`)} />
      {chosen ? (
        <div class="library">
          <Choices label="Stations" value={chosen.station.name} options={options} onChange={setName} />
          <Details key={chosen.station.name} entry={chosen} onRename={setName} />
        </div>
      ) : (
        <p class="hint">Every station that you make, load, edit or calibrate is kept here. There is none yet.</p>
      )}
      <footer>
        <Button onClick={closeModal}>Close</Button>
      </footer>
    </Dialog>
  )
}

export function showLibrary(): void {
  void refreshLibrary()
  showModal(() => <Library />)
}
