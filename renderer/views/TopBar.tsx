import icon from '../../resources/icon.svg'
import { CommandButton } from '../commands/CommandButton'
import { Icon } from '../components/Icon'
import { Button } from '../components/parts'
import { activeView, showView, VIEW_NAMES } from '../state/navigation'
import { isRecording } from '../state/recorder'
import { isDark, setTheme } from '../state/theme'

function Tabs() {
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowLeft: VIEW_NAMES.length - 1, ArrowRight: 1 }[event.key]
    if (!step) return
    const index = (VIEW_NAMES.indexOf(activeView.value) + step) % VIEW_NAMES.length
    showView(VIEW_NAMES[index])
    ;((event.currentTarget as HTMLElement).children[index] as HTMLElement).focus()
  }
  return (
    <div class="tabs" role="tablist" aria-label="Views" onKeyDown={onKeyDown}>
      {VIEW_NAMES.map((name) => {
        const isActive = activeView.value === name
        return (
          <button
            key={name}
            type="button"
            role="tab"
            aria-selected={isActive}
            tabIndex={isActive ? 0 : -1}
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => showView(name)}
          >
            {name}
            {name === 'Record' && isRecording.value && <span class="on-air" title="Recording" aria-hidden="true" />}
          </button>
        )
      })}
    </div>
  )
}

export function TopBar() {
  return (
    <header class="top">
      <img src={icon} alt="" />
      <h1>Skybearing</h1>
      <Tabs />
      <span class="spacer" />
      {(['undo', 'redo', 'recent'] as const).map((id) => (
        <CommandButton key={id} id={id} kind="quiet">
          <Icon name={id} />
        </CommandButton>
      ))}
      <Button
        kind="quiet"
        label={isDark.value ? 'Light theme' : 'Dark theme'}
        onClick={() => setTheme(isDark.value ? 'light' : 'dark')}
      >
        <Icon name="theme" />
      </Button>
      <CommandButton id="shortcuts" kind="quiet">
        <Icon name="help" />
      </CommandButton>
      <CommandButton id="open">Open…</CommandButton>
      <CommandButton id="save">Save</CommandButton>
      <CommandButton id="export" kind="primary">
        Export…
      </CommandButton>
    </header>
  )
}
