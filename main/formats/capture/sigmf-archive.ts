import { posix } from 'node:path'
import { UserError } from '../../engine/core/errors'
import type { ByteSource } from '../bytes'
import { decodeText } from '../text'
import { type CaptureFile, MOST_CHANNELS } from './layout'
import { parseCollection, readSigmf } from './sigmf'
import { listTar, type TarEntry } from './tar'

const MOST_TEXT_BYTES = 64 * 2 ** 20

type Entries = Map<string, TarEntry>

function entryOf(entries: Entries, name: string): TarEntry {
  const entry = entries.get(name)
  if (!entry) throw new UserError(`${name} is missing from the archive, which may have been cut off.`)
  if (entry.isSparse) throw new UserError(`${name} is stored as a sparse file. Unpack the archive with tar first.`)
  return entry
}

function parseEntry<T>(source: ByteSource, entries: Entries, name: string, parse: (text: string) => T): T {
  const { byteOffset, bytes, isCutOff } = entryOf(entries, name)
  if (isCutOff) throw new UserError(`the archive is cut off in ${name}.`)
  if (bytes > MOST_TEXT_BYTES) throw new UserError(`${name} is over 64 MB, the limit for metadata.`)
  try {
    return parse(decodeText(source.read(byteOffset, bytes)))
  } catch (error) {
    throw error instanceof UserError ? new UserError(`${name}: ${error.message}`) : error
  }
}

/** The metadata files that make up the capture, in the order of its channels. */
function recordingsIn(source: ByteSource, entries: Entries): string[] {
  // macOS adds a ._ twin of each file.
  const named = (ending: RegExp): string[] =>
    [...entries.keys()].filter((name) => ending.test(name) && !posix.basename(name).startsWith('._'))
  const [collections, metas] = [named(/\.sigmf-collection$/i), named(/\.sigmf-meta$/i)]
  if (collections.length > 1)
    throw new UserError(`it holds ${collections.length} collections. Unpack it with tar, and open one.`)
  if (collections.length === 0) {
    if (metas.length === 1) return metas
    throw new UserError(
      metas.length === 0
        ? 'it holds no .sigmf-meta file. It may have been cut off.'
        : `it holds ${metas.length} recordings, and no collection to say how they belong together. ` +
            'Unpack it with tar, and open them in the order of their channels.',
    )
  }
  const members = parseEntry(source, entries, collections[0], parseCollection)
  if (members.length > MOST_CHANNELS)
    throw new UserError(`its collection lists ${members.length} recordings, and the limit is ${MOST_CHANNELS}.`)
  if (new Set(members).size < members.length) throw new UserError('its collection lists a recording twice.')
  return members.map((member) => {
    const beside = posix.join(posix.dirname(collections[0]), member)
    // Each recording may have a folder of its own.
    const elsewhere = metas.filter((name) => posix.basename(name) === member)
    if (entries.has(beside) || elsewhere.length === 0) return beside
    if (elsewhere.length > 1) throw new UserError(`it holds ${elsewhere.length} recordings named ${member}.`)
    return elsewhere[0]
  })
}

/** The recordings of a SigMF archive, with extents that point into the archive itself. */
export function readSigmfArchive(source: ByteSource, path: string): (CaptureFile & { name: string })[] {
  const entries = listTar(source)
  return recordingsIn(source, entries).map((name) => {
    let data: TarEntry | undefined
    const findData = (dataset?: string) => {
      data = entryOf(entries, dataset ? posix.join(posix.dirname(name), dataset) : name.replace(/meta$/i, 'data'))
      return { path, size: data.bytes }
    }
    const file = parseEntry(source, entries, name, (text) => readSigmf(text, findData))
    const { byteOffset = 0, isCutOff } = data ?? {}
    const groups = file.layout.groups.map((group) => ({
      ...group,
      extents: group.extents.map((extent) => ({ ...extent, byteOffset: byteOffset + extent.byteOffset })),
    }))
    const warnings = [...file.warnings, ...(isCutOff ? ['The archive is cut off, so its end is missing.'] : [])]
    return { ...file, name: posix.basename(name), warnings, layout: { ...file.layout, groups } }
  })
}
