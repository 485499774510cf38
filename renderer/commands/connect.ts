import { computed, effect } from '@preact/signals'
import type { MenuModel } from '../../preload/bridge'
import { desktop } from '../service/client'
import { COMMANDS, MENUS } from './table'

export const isEnabled = (id: string): boolean => COMMANDS[id]?.isEnabled?.() ?? id in COMMANDS

export function runCommand(id: string): void {
  if (isEnabled(id) && !document.querySelector('dialog[open]')) COMMANDS[id].run()
}

const KEY_NAMES: Record<string, string | undefined> = { ' ': 'Space', ArrowLeft: 'Left', ArrowRight: 'Right', '+': '=' }

function shortcutOf({ key, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): string {
  const name = KEY_NAMES[key] ?? (key.length === 1 ? key.toUpperCase() : key)
  // For punctuation and digits, Shift is just how some keyboards type them.
  const shift = shiftKey && /^[A-Z]/.test(name) ? 'Shift+' : ''
  return `${ctrlKey || metaKey ? 'Ctrl+' : ''}${altKey ? 'Alt+' : ''}${shift}${name}`.replace(
    /^Ctrl\+Y$/,
    'Ctrl+Shift+Z',
  )
}

/** Whether the focused control has its own use for a key. */
function belongsTo(target: Element, shortcut: string): boolean {
  if (target.matches('input[type=text]')) {
    return /^Ctrl\+(Shift\+)?Z$/.test(shortcut) ? target.hasAttribute('data-editing') : !/^(Ctrl\+|F1)/.test(shortcut)
  }
  if (target.matches('select')) return !/^(Ctrl\+|F1)/.test(shortcut)
  if (/^(Left|Right|Home|End)$/.test(shortcut))
    return target.matches('[role=tab], input[type=radio], input[type=range]:not(.scrubber)')
  return (
    shortcut === 'Space' &&
    target.matches(':is(button, input[type=checkbox], input[type=radio], summary):focus-visible')
  )
}

/** Puts the commands on the keyboard and, on the desktop, in the native menus. */
export function connectCommands(): void {
  addEventListener('keydown', (event) => {
    const shortcut = shortcutOf(event)
    const id = Object.keys(COMMANDS).find((key) => COMMANDS[key].shortcut === shortcut)
    if (!id || document.querySelector('dialog[open]') || belongsTo(event.target as Element, shortcut)) return
    if (isEnabled(id) || shortcut.startsWith('Ctrl')) event.preventDefault()
    runCommand(id)
  })
  // As text, so that the menus are rebuilt only when they really change.
  const model = computed(() =>
    JSON.stringify(
      Object.entries(MENUS).map(([title, commands]) => ({
        title,
        items: Object.entries(commands).map(([id, { label, shortcut, startsGroup, isChecked }]) => {
          return { id, label, shortcut, startsGroup, enabled: isEnabled(id), checked: isChecked?.() }
        }),
      })) satisfies MenuModel,
    ),
  )
  effect(() => desktop?.setMenu(JSON.parse(model.value)))
}
