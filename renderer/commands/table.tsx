import { openBusyDemo, openDemo } from '../state/demos'
import { saveStation, saveWorkspace } from '../state/documents'
import { activeView, showModal, showView, VIEW_NAMES } from '../state/navigation'
import { chooseCapture, chooseOrbit, chooseStation } from '../state/opening'
import { changeSpeed, isLooping, togglePlay } from '../state/playback'
import { clearSector, hasOwnSector, isDrawingSector, toggleDrawingSector } from '../state/sector'
import { setTheme, theme } from '../state/theme'
import {
  cursorS,
  durationS,
  excludeSelection,
  moveCursor,
  panBy,
  select,
  selection,
  showSpan,
  stepCursor,
  zoomBy,
} from '../state/timeline'
import { track } from '../state/tracks'
import { canRedo, canUndo, hasCapture, hasStation, isStationChosen, redo, undo } from '../state/workspace'
import { ExportDialog } from '../views/dialogs/ExportDialog'
import { showLibrary } from '../views/dialogs/Library'
import { showNewStation } from '../views/dialogs/NewStation'
import { NoteDialog } from '../views/dialogs/NoteDialog'
import { RecentDialog } from '../views/dialogs/Recent'
import { Shortcuts } from '../views/dialogs/Shortcuts'

export interface Command {
  label: string
  /** As Electron writes them. Ctrl is Command on macOS. */
  shortcut?: string
  run(): unknown
  isEnabled?(): boolean
  isChecked?(): boolean
  startsGroup?: boolean
}

const isReplaying = (): boolean => activeView.value === 'Replay' && hasCapture.value
const hasSelection = (): boolean => isReplaying() && !!selection.value
const inReplay = (commands: Record<string, Command>): Record<string, Command> =>
  Object.fromEntries(Object.entries(commands).map(([id, command]) => [id, { isEnabled: isReplaying, ...command }]))

function zoomToSelection(): void {
  const [fromS, toS] = selection.value ?? [0, durationS.value]
  showSpan(fromS, toS - fromS)
}

function deselect(): void {
  if (isDrawingSector.value) toggleDrawingSector()
  else select(undefined)
}

function toggleLoop(): void {
  isLooping.value = !isLooping.value
}

/** The one table behind the menus, the keys, the toolbar and the list of shortcuts. */
export const MENUS: Record<string, Record<string, Command>> = {
  File: {
    open: { label: 'Open…', shortcut: 'Ctrl+O', run: chooseCapture },
    recent: {
      label: 'Open recent or unsaved work…',
      shortcut: 'Ctrl+Shift+O',
      run: () => showModal(() => <RecentDialog />),
    },
    demo: { label: 'Open a simulated pass', run: openDemo },
    busyDemo: { label: 'Open a simulated busy band', run: openBusyDemo },
    newStation: { label: 'New station…', run: () => showNewStation(), startsGroup: true },
    openStation: { label: 'Load a station…', run: chooseStation },
    library: { label: 'Your stations and calibrations…', run: showLibrary },
    openOrbit: { label: 'Load an orbit…', run: chooseOrbit },
    save: { label: 'Save the workspace', shortcut: 'Ctrl+S', run: () => saveWorkspace(), startsGroup: true },
    saveAs: { label: 'Save the workspace as…', shortcut: 'Ctrl+Shift+S', run: () => saveWorkspace(true) },
    saveStation: {
      label: 'Save the station as…',
      run: () => saveStation(),
      isEnabled: () => isStationChosen.value || !hasCapture.value,
    },
    export: {
      label: 'Export…',
      shortcut: 'Ctrl+E',
      run: () => showModal(() => <ExportDialog />),
      isEnabled: () => !!track.result.value,
    },
  },
  Edit: {
    undo: { label: 'Undo', shortcut: 'Ctrl+Z', run: undo, isEnabled: () => canUndo.value },
    redo: { label: 'Redo', shortcut: 'Ctrl+Shift+Z', run: redo, isEnabled: () => canRedo.value },
    ...inReplay({
      selectFrom: {
        label: 'Select from the cursor',
        shortcut: 'I',
        run: () => select([cursorS.value, selection.value?.[1] ?? durationS.value]),
        startsGroup: true,
      },
      selectTo: {
        label: 'Select up to the cursor',
        shortcut: 'O',
        run: () => select([selection.value?.[0] ?? 0, cursorS.value]),
      },
      deselect: {
        label: 'Select nothing',
        shortcut: 'Escape',
        run: deselect,
        isEnabled: () => hasSelection() || isDrawingSector.value,
      },
      exclude: { label: 'Exclude the selection', shortcut: 'X', run: excludeSelection, isEnabled: hasSelection },
      note: { label: 'Add a note…', shortcut: 'N', run: () => showModal(() => <NoteDialog />) },
      drawSector: {
        label: 'Draw a sector on the sky',
        shortcut: 'S',
        run: toggleDrawingSector,
        isEnabled: () => isReplaying() && hasStation.value,
        isChecked: () => isDrawingSector.value,
        startsGroup: true,
      },
      clearSector: {
        label: 'Clear the sector',
        shortcut: 'Shift+S',
        run: clearSector,
        isEnabled: () => isReplaying() && hasOwnSector.value,
      },
    }),
  },
  View: {
    ...Object.fromEntries(
      VIEW_NAMES.map((name, i) => [
        name,
        {
          label: name,
          shortcut: `Ctrl+${i + 1}`,
          run: () => showView(name),
          isChecked: () => activeView.value === name,
        },
      ]),
    ),
    ...inReplay({
      zoomIn: { label: 'Zoom in', shortcut: '=', run: () => zoomBy(0.5), startsGroup: true },
      zoomOut: { label: 'Zoom out', shortcut: '-', run: () => zoomBy(2) },
      zoomSelection: { label: 'Zoom to the selection', shortcut: 'Z', run: zoomToSelection, isEnabled: hasSelection },
      zoomAll: { label: 'Show everything', shortcut: '0', run: () => showSpan(0, durationS.value) },
      panEarlier: { label: 'Pan earlier', shortcut: ',', run: () => panBy(-0.25) },
      panLater: { label: 'Pan later', shortcut: '.', run: () => panBy(0.25) },
    }),
    ...Object.fromEntries(
      (['system', 'light', 'dark'] as const).map((name, i) => [
        name,
        {
          label: `${name[0].toUpperCase()}${name.slice(1)} theme`,
          run: () => setTheme(name),
          isChecked: () => theme.value === name,
          startsGroup: i === 0,
        },
      ]),
    ),
  },
  Playback: inReplay({
    play: { label: 'Play or pause', shortcut: 'Space', run: togglePlay },
    loop: { label: 'Loop', shortcut: 'L', run: toggleLoop, isChecked: () => isLooping.value },
    slower: { label: 'Slower', shortcut: '[', run: () => changeSpeed(-1) },
    faster: { label: 'Faster', shortcut: ']', run: () => changeSpeed(1) },
    back: { label: 'Step back', shortcut: 'Left', run: () => stepCursor(-1), startsGroup: true },
    forward: { label: 'Step forward', shortcut: 'Right', run: () => stepCursor(1) },
    farBack: { label: 'Ten steps back', shortcut: 'Shift+Left', run: () => stepCursor(-10) },
    farForward: { label: 'Ten steps forward', shortcut: 'Shift+Right', run: () => stepCursor(10) },
    start: { label: 'Go to the start', shortcut: 'Home', run: () => moveCursor(0) },
    end: { label: 'Go to the end', shortcut: 'End', run: () => moveCursor(durationS.value) },
  }),
  Help: {
    shortcuts: { label: 'Keys and gestures', shortcut: 'F1', run: () => showModal(() => <Shortcuts menus={MENUS} />) },
  },
}

export const COMMANDS: Record<string, Command> = Object.assign({}, ...Object.values(MENUS))
