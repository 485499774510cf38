import { batch, computed, effect, signal } from '@preact/signals'
import type { Workspace } from '../../main/formats/workspace'
import { call } from '../service/client'
import { chooseSavePath, fileName, fileStem } from '../service/files'
import { refreshLibrary } from './library'
import { attempt, notify } from './notices'
import { paths, replaceWorkspace, station, workspace } from './workspace'

const DRAFT_DELAY_MS = 400

interface Document {
  /** The workspace file, once there is one. */
  path?: string
  /** The workspace as it was opened or last saved. */
  clean?: Workspace
  draftId: string
}

const current = signal<Document>({ draftId: crypto.randomUUID() })
const isUnsaved = computed(() => workspace.value !== current.value.clean)
const documentName = computed(() => fileName(current.value.path ?? paths.value[0] ?? ''))
/** Counts changes to the recent files and drafts. */
export const memoryChanges = signal(0)

let pending: { timer: ReturnType<typeof setTimeout>; write(): void } | undefined

function flushDraft(): void {
  clearTimeout(pending?.timer)
  pending?.write()
  pending = undefined
}

/** Moves on to other work. What was unsaved stays behind as a draft, so nothing needs to be asked. */
export function beginDocument(next: Workspace, path?: string, draftId?: string): void {
  flushDraft()
  batch(() => {
    replaceWorkspace(next)
    current.value = { path, clean: draftId ? undefined : next, draftId: draftId ?? crypto.randomUUID() }
    memoryChanges.value++
  })
}

/** From now on, unsaved work is copied to a draft within half a second of each change. */
export function keepDrafts(): void {
  current.value = { ...current.value, clean: workspace.value }
  effect(() => {
    const { draftId: id, path } = current.value
    const draft = isUnsaved.value ? { id, path, workspace: workspace.value } : undefined
    // A station that is not valid for a moment is reported where it is being edited; the last good draft stays.
    const write = (): void => void (draft ? call('keepDraft', draft) : call('dropDraft', { id })).catch(() => {})
    clearTimeout(pending?.timer)
    pending = { write, timer: setTimeout(flushDraft, DRAFT_DELAY_MS) }
  })
  addEventListener('pagehide', flushDraft)
  effect(() => {
    document.title = documentName.value
      ? `${documentName.value}${isUnsaved.value ? ' •' : ''} – Skybearing`
      : 'Skybearing'
  })
}

export const otherDrafts = <Draft extends { id: string }>(drafts: Draft[]): Draft[] =>
  drafts.filter(({ id }) => id !== current.value.draftId)

export const saveWorkspace = (asNew = false): Promise<void> =>
  attempt(async () => {
    const stem = fileStem(documentName.value) || station.value.name
    const path =
      (!asNew && current.value.path) || (await chooseSavePath('Save the workspace', 'Workspace', stem, 'skybearing'))
    if (!path) return
    const clean = workspace.value
    await call('saveWorkspace', { path, workspace: clean })
    current.value = { ...current.value, path, clean }
    memoryChanges.value++
    notify('done', `Saved ${fileName(path)}`)
  })

export const saveStation = (saved = station.value): Promise<void> =>
  attempt(async () => {
    const path = await chooseSavePath('Save the station', 'Station', saved.name, 'json')
    if (!path) return
    await call('saveStation', { path, station: saved })
    notify('done', `Saved ${fileName(path)}`)
    // A result may be saved without ever being used.
    if (saved.calibration) await call('keepStation', { station: saved, arrival: 'met' }).then(refreshLibrary)
  })
