import '@fontsource-variable/inter/wght.css'
import './styles/theme.css'
import './styles/controls.css'
import './styles/layout.css'
import './styles/replay.css'
import './styles/clutter.css'
import './styles/spectrogram.css'
import './styles/survey.css'
import './styles/mean.css'
import './styles/new-station.css'
import './styles/pages.css'
import './styles/ionosphere.css'
import { render } from 'preact'
import { App } from './App'
import { connectCommands, runCommand } from './commands/connect'
import { desktop } from './service/client'
import { catalog, loadCatalog } from './state/catalog'
import { keepDrafts } from './state/documents'
import { openFiles } from './state/opening'
import { followRecorder } from './state/recorder'
import { lastStation, rememberChoices } from './state/station-choice'
import { followTheme } from './state/theme'
import { replaceWorkspace } from './state/workspace'

async function start(): Promise<void> {
  const root = document.getElementById('app') as HTMLElement
  try {
    await loadCatalog()
  } catch (error) {
    root.textContent = (error as Error).message
    return
  }
  replaceWorkspace({
    paths: [],
    station: catalog.lastStation ?? catalog.presets[0].station,
    isStationUnchosen: true,
    settings: catalog.automatic,
    overlays: [],
    notes: [],
  })
  followTheme(catalog.theme)
  keepDrafts()
  lastStation.value = catalog.lastStation
  rememberChoices()
  followRecorder()
  connectCommands()
  render(<App />, root)
  desktop?.onShellEvent((event) => ('open' in event ? openFiles(event.open) : runCommand(event.command)))
}

void start()
