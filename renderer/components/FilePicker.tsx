import { format } from 'd3-format'
import { useEffect, useState } from 'preact/hooks'
import type { FolderListing } from '../../main/service/files/folder'
import type { FileChoice } from '../../preload/bridge'
import { call } from '../service/client'
import { extensionOf, pendingChoice } from '../service/files'
import { Dialog } from './Dialog'
import { Button, Message } from './parts'

let lastFolder = '.'

/** The unit follows the prefix, as in 1.25 MB. */
const sizeText = (bytes: number): string => format('.3~s')(bytes).replace(/[a-z]?$/i, ' $&B')

function Picker({ choice, finish }: { choice: FileChoice; finish(paths: string[]): void }) {
  const { mode, extensions } = choice
  const [listing, setListing] = useState<FolderListing>()
  const [error, setError] = useState<string>()
  const [picked, setPicked] = useState<string[]>([])
  const [name, setName] = useState(choice.suggestedName ?? '')
  const enter = (path: string): void => {
    call('listFolder', { path }).then(
      (next) => {
        lastFolder = next.path
        setListing(next)
        setPicked([])
        setError(undefined)
      },
      (failure) => {
        lastFolder = '.'
        setError(failure.message)
      },
    )
  }
  useEffect(() => enter(lastFolder), [])

  const entries =
    listing?.entries.filter((entry) => entry.isFolder || extensions.includes(extensionOf(entry.name))) ?? []
  const fullName = /^[a-z]{2,10}$/.test(extensionOf(name)) ? name : `${name}.${extensions[0]}`
  const replaces = mode === 'save' && !!listing?.entries.some((entry) => entry.name === fullName)
  const chosen = !listing
    ? []
    : mode === 'folder'
      ? [listing.path]
      : mode !== 'save'
        ? picked
        : name.trim()
          ? [`${listing.path}/${fullName}`]
          : []
  const pick = (entry: FolderListing['entries'][number]): void => {
    if (entry.isFolder) enter(entry.path)
    else if (mode === 'save') setName(entry.name)
    else if (picked.includes(entry.path)) setPicked(picked.filter((path) => path !== entry.path))
    else setPicked(mode === 'open-many' ? [...picked, entry.path] : [entry.path])
  }
  const submit = (event: Event): void => {
    event.preventDefault()
    if (chosen.length > 0) finish(chosen)
  }

  return (
    <Dialog title={choice.title} onClose={() => finish([])}>
      <form onSubmit={submit}>
        <p class="hint path">{listing?.path}</p>
        {error && <Message kind="error">{error}</Message>}
        <div class="files">
          {listing?.parent && <Button onClick={() => enter(listing.parent as string)}>↑ Up one folder</Button>}
          {entries.map((entry) => (
            <button
              key={entry.path}
              type="button"
              aria-pressed={picked.includes(entry.path)}
              disabled={mode === 'folder' && !entry.isFolder}
              onClick={() => pick(entry)}
              onDblClick={() => !entry.isFolder && mode.startsWith('open') && finish([entry.path])}
            >
              <span>{entry.isFolder ? `${entry.name}/` : entry.name}</span>
              {!entry.isFolder && <span class="hint">{sizeText(entry.bytes)}</span>}
            </button>
          ))}
          {listing && entries.length === 0 && <p class="hint">No .{extensions[0]} files are in this folder.</p>}
        </div>
        {mode === 'save' && (
          <span class="input">
            <input
              type="text"
              aria-label="File name"
              value={name}
              autofocus
              onInput={(event) => setName(event.currentTarget.value)}
            />
          </span>
        )}
        {replaces && <Message kind="warning">{fullName} already exists here.</Message>}
        <footer>
          <Button onClick={() => finish([])}>Cancel</Button>
          <button type="submit" class="primary" disabled={chosen.length === 0}>
            {replaces ? 'Replace' : mode === 'save' ? 'Save' : mode === 'folder' ? 'Use this folder' : 'Open'}
          </button>
        </footer>
      </form>
    </Dialog>
  )
}

/** Stands in for the native dialogs in a browser, showing the served folder. */
export function FilePicker() {
  const choice = pendingChoice.value
  if (!choice) return null
  const finish = (paths: string[]): void => {
    pendingChoice.value = undefined
    choice.resolve(paths)
  }
  return <Picker choice={choice} finish={finish} />
}
