import { PaletteContext } from '../plots/palette'
import icon from '../resources/icon.svg'
import { DropZone } from './components/DropZone'
import { FilePicker } from './components/FilePicker'
import { Notices } from './components/Notices'
import { chooseCapture, exportTrack } from './state/actions'
import { THEMED } from './state/theme'
import { track } from './state/tracks'
import { workspace } from './state/workspace'
import { ReplayView } from './views/replay/ReplayView'
import { Welcome } from './views/Welcome'

export function App() {
  return (
    <PaletteContext.Provider value={THEMED}>
      <header class="top">
        <img src={icon} alt="" />
        <h1>Skybearing</h1>
        <span class="spacer" />
        <button type="button" onClick={chooseCapture}>
          Open…
        </button>
        <button type="button" class="primary" disabled={!track.result.value} onClick={exportTrack}>
          Export…
        </button>
      </header>
      {workspace.value.paths.length > 0 ? <ReplayView /> : <Welcome />}
      <Notices />
      <FilePicker />
      <DropZone />
    </PaletteContext.Provider>
  )
}
