import { batch, computed, signal } from '@preact/signals'
import type { Element, Station } from '../../main/engine/array/station'
import type { Settings } from '../../main/formats/settings'
import { misfitOf } from '../../main/formats/station/fit'
import type { Workspace } from '../../main/formats/workspace'
import type { CaptureSummary } from '../../main/library/captures'
import { noteRaw } from '../service/raw'
import { lineageOf, markEdited, markPicked } from './lineage'

import { dismissStale } from './notices'
import { withoutBox } from './tracked-box'

const MOST_UNDO_STEPS = 500

/** Never changed in place, so that undoing is only going back to an earlier value. */
export const workspace = signal({ paths: [], overlays: [], notes: [] } as unknown as Workspace)
const past = signal<Workspace[]>([])
const future = signal<Workspace[]>([])
let gesture: string | undefined

// A part of the workspace keeps its identity until it changes, so these wake only those who use them.
export const paths = computed(() => workspace.value.paths)
export const raw = computed(() => workspace.value.raw)
export const station = computed(() => workspace.value.station)
export const receiver = computed(() => station.value.receiver)
export const settings = computed(() => workspace.value.settings)
export const notes = computed(() => workspace.value.notes)
export const overlays = computed(() => workspace.value.overlays)
export const hasCapture = computed(() => paths.value.length > 0)
/** The latest header read, which may still be the former capture's. */
export const describedCapture = signal<CaptureSummary | undefined>(undefined)
export const captureFacts = computed(() =>
  describedCapture.value?.paths.join() === paths.value.join() ? describedCapture.value : undefined,
)
/** The user has chosen or confirmed the station, or the capture carries it. Otherwise `station` is a stand-in. */
export const isStationChosen = computed(() => !workspace.value.isStationUnchosen)
/** Why the chosen station cannot serve the open capture. */
export const misfit = computed(() =>
  isStationChosen.value && captureFacts.value ? misfitOf(station.value, captureFacts.value) : undefined,
)
/** There is a chosen station, and it fits. Until then no bearing is shown. */
export const hasStation = computed(() => isStationChosen.value && !misfit.value)
export const canUndo = computed(() => past.value.length > 0)
export const canRedo = computed(() => future.value.length > 0)

/** Starts on other work, with no history. */
export function replaceWorkspace(next: Workspace): void {
  noteRaw(next.paths, next.raw)
  batch(() => {
    workspace.value = next
    past.value = []
    future.value = []
  })
}

/** Changes made under one `drag` name are undone together, until `endDrag`. To set the station is to choose it. */
export function edit(change: Partial<Workspace>, drag?: string): void {
  if (change.paths) noteRaw(change.paths, raw.value)
  if (change.station) markEdited(change.station, station.value)
  batch(() => {
    if (!drag || drag !== gesture) past.value = [...past.value.slice(1 - MOST_UNDO_STEPS), workspace.value]
    gesture = drag
    dismissStale()
    future.value = []
    workspace.value = { ...workspace.value, ...(change.station && { isStationUnchosen: undefined }), ...change }
  })
}

export function endDrag(): void {
  gesture = undefined
}

function step(from: typeof past, to: typeof past): void {
  const next = from.value.at(-1)
  if (!next) return
  endDrag()
  batch(() => {
    from.value = from.value.slice(0, -1)
    to.value = [...to.value, workspace.value]
    workspace.value = next
  })
}

export const undo = (): void => step(past, future)
export const redo = (): void => step(future, past)

export const editSettings = (change: Partial<Settings>): void => edit({ settings: { ...settings.value, ...change } })

export const editStation = (change: Partial<Station>, drag?: string): void =>
  edit({ station: { ...station.value, ...change } }, drag)

export function editElement(index: number, change: Partial<Element>, drag?: string): void {
  editStation(
    { elements: station.value.elements.map((element, i) => (i === index ? { ...element, ...change } : element)) },
    drag,
  )
}

/** Overrides of one station's signal and sector mean nothing to another array. */
export const overridesFor = (next: Station): Partial<Settings> =>
  next.name === station.value.name ? {} : { signal: undefined, azimuthsDeg: undefined, elevationsDeg: undefined }

/**
 * Another station, or this one `retuned`. A band or box dragged out for the old one would mean nothing to it. One that
 * is `borrowed` for a capture leaves the library's present version as it is.
 */
export function adoptStation(next: Station, how: 'picked' | 'retuned' | 'borrowed' = 'picked'): void {
  if (how !== 'retuned') markPicked(next)
  batch(() => {
    edit({
      station: next,
      settings: {
        ...withoutBox(settings.value),
        band: undefined,
        isBandAnywhere: undefined,
        spanS: undefined,
        ...overridesFor(next),
      },
    })
    if (how === 'borrowed') lineageOf(next).isUsed = false
  })
}
