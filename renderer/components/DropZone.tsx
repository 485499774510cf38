import { useEffect, useState } from 'preact/hooks'
import { call, desktop } from '../service/client'
import { attempt } from '../state/notices'
import { openFiles } from '../state/opening'

/** A browser hides a dropped file's path, so it is looked for by name and size in the served folder. */
const openServed = (files: File[]): Promise<void> =>
  attempt(async () => {
    const { path, entries } = await call('listFolder', { path: '.' })
    const paths = files.map(({ name, size }) => {
      const entry = entries.find((candidate) => candidate.name === name && candidate.bytes === size)
      if (!entry) throw new Error(`${name} is not in ${path}. Copy it there, or use Open to reach a folder inside it.`)
      return entry.path
    })
    await openFiles(paths)
  })

/** Shows that the window takes files. On the desktop the preload script receives them. */
export function DropZone() {
  const [isOver, setOver] = useState(false)
  useEffect(() => {
    addEventListener('dragover', (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return
      event.preventDefault()
      setOver(true)
    })
    addEventListener('dragleave', (event) => event.relatedTarget || setOver(false))
    addEventListener('drop', (event) => {
      const files = [...(event.dataTransfer?.files ?? [])]
      setOver(false)
      if (files.length === 0) return
      event.preventDefault()
      if (!desktop) void openServed(files)
    })
  }, [])
  return isOver ? <div class="drop-zone">Drop to open</div> : null
}
