import type { ComponentType } from 'preact'
import { PaletteContext } from '../plots/palette'
import { DropZone } from './components/DropZone'
import { FilePicker } from './components/FilePicker'
import { Notices } from './components/Notices'
import { activeView, modal, type ViewName } from './state/navigation'
import { THEMED } from './state/theme'
import { hasCapture, isStationChosen } from './state/workspace'
import { BatchView } from './views/batch/BatchView'
import { CalibrateView } from './views/calibrate/CalibrateView'
import { IonosphereView } from './views/ionosphere/IonosphereView'
import { LaboratoryView } from './views/laboratory/LaboratoryView'
import { RecordView } from './views/record/RecordView'
import { ReplayView } from './views/replay/ReplayView'
import { Invitation } from './views/station/Invitation'
import { StationView } from './views/station/StationView'
import { TopBar } from './views/TopBar'
import { Welcome } from './views/Welcome'

/** These views work on the open capture's station, so they wait until it has one. */
const withStation = (View: ComponentType) => () =>
  hasCapture.value && !isStationChosen.value ? (
    <div class="view">
      <aside class="sidebar" aria-label="Station settings">
        <Invitation />
      </aside>
      <main class="page">
        <p class="hint">The open capture has no station yet. Choose or make one to work on it here.</p>
      </main>
    </div>
  ) : (
    <View />
  )

const VIEWS: Record<ViewName, ComponentType> = {
  Replay: () => (hasCapture.value ? <ReplayView /> : <Welcome />),
  Station: withStation(StationView),
  Calibrate: withStation(CalibrateView),
  Record: RecordView,
  Batch: BatchView,
  Laboratory: LaboratoryView,
  Ionosphere: withStation(IonosphereView),
}

export function App() {
  const View = VIEWS[activeView.value]
  return (
    <PaletteContext.Provider value={THEMED}>
      <TopBar />
      <View />
      {modal.value?.()}
      <FilePicker />
      <Notices />
      <DropZone />
    </PaletteContext.Provider>
  )
}
