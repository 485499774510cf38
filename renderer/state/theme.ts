import { computed, effect, signal } from '@preact/signals'
import type { Preferences } from '../../main/formats/preferences'
import { PAPER, type Palette } from '../../plots/palette'
import { call } from '../service/client'
import { attempt } from './notices'

/** The plots' colours, following the style sheet's theme. */
export const THEMED: Palette = {
  ink: 'var(--ink)',
  muted: 'var(--muted)',
  grid: 'var(--grid)',
  surface: 'var(--surface)',
  caution: 'var(--caution)',
  series: PAPER.series.map((_, i) => `var(--series-${i})`),
}

export const theme = signal<Preferences['theme']>('system')
const systemQuery = matchMedia('(prefers-color-scheme: dark)')
const isSystemDark = signal(systemQuery.matches)
export const isDark = computed(() => (theme.value === 'system' ? isSystemDark.value : theme.value === 'dark'))

export function followTheme(saved: Preferences['theme']): void {
  theme.value = saved
  systemQuery.addEventListener('change', (event) => {
    isSystemDark.value = event.matches
  })
  effect(() => {
    document.documentElement.dataset.theme = isDark.value ? 'dark' : 'light'
  })
}

export function setTheme(chosen: Preferences['theme']): Promise<void> {
  theme.value = chosen
  return attempt(() => call('setTheme', { theme: chosen }))
}
