import { signal } from '@preact/signals'
import type { ComponentChildren } from 'preact'

export const VIEW_NAMES = ['Replay', 'Station', 'Calibrate', 'Record', 'Batch', 'Laboratory', 'Ionosphere'] as const
export type ViewName = (typeof VIEW_NAMES)[number]

export const activeView = signal<ViewName>('Replay')

export function showView(name: ViewName): void {
  activeView.value = name
}

/** The dialog that is open. */
export const modal = signal<(() => ComponentChildren) | undefined>(undefined)

export function showModal(draw: () => ComponentChildren): void {
  modal.value = draw
}

export function closeModal(): void {
  modal.value = undefined
}
