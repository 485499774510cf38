import '@fontsource-variable/inter/wght.css'
import './styles/theme.css'
import './styles/controls.css'
import './styles/layout.css'
import './styles/replay.css'
import { render } from 'preact'
import { App } from './App'
import { desktop } from './service/client'
import { openFiles } from './state/actions'
import { loadCatalog } from './state/catalog'

async function start(): Promise<void> {
  const root = document.getElementById('app') as HTMLElement
  try {
    await loadCatalog()
  } catch (error) {
    root.textContent = (error as Error).message
    return
  }
  render(<App />, root)
  desktop?.onShellEvent((event) => openFiles(event.open))
}

void start()
