import { signal } from '@preact/signals'
import type { Element, Station } from '../../main/engine/array/station'
import type { Settings } from '../../main/service/analysis/settings'

export interface Workspace {
  paths: string[]
  station: Station
  settings: Settings
}

export const workspace = signal({ paths: [] } as unknown as Workspace)

export function edit(change: Partial<Workspace>): void {
  workspace.value = { ...workspace.value, ...change }
}

export const editSettings = (change: Partial<Settings>): void =>
  edit({ settings: { ...workspace.value.settings, ...change } })

export function editElement(index: number, change: Partial<Element>): void {
  const { station } = workspace.value
  edit({ station: { ...station, elements: station.elements.map((e, i) => (i === index ? { ...e, ...change } : e)) } })
}
