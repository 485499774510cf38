import { readdirSync, statSync } from 'node:fs'
import { basename, dirname, join, parse } from 'node:path'
import { DESCRIBED_EXTENSIONS, extensionOf } from '../../formats/capture/extensions'
import { takeOf } from '../../formats/capture/file-name'
import { collectionMembers, type OpenOptions } from '../../library/captures'
import { withSubject } from '../../library/files/explain'
import { isNamedRaw, rawTrackName } from '../../library/raw-files'
import { byName } from '../files/folder'

export interface Found {
  paths: string[]
  /** Distinct in any letter case, and from the summary's. */
  stem: string
}

export const isDescribed = (path: string): boolean => DESCRIBED_EXTENSIONS.includes(extensionOf(path))

function membersOf(path: string, check: OpenOptions['check']): string[] {
  try {
    check?.(path)
    return /\.sigmf-collection$/i.test(path) ? collectionMembers(path) : []
  } catch {
    // It fails again in its turn, where that is reported.
    return []
  }
}

/**
 * The captures among some files and folders. A take with a file for each input is one, and so is a collection. A
 * folder's raw files count only if they have been described.
 */
export function findCaptures(inputs: string[], { check, raw }: OpenOptions = {}): Found[] {
  const isCapture = (name: string): boolean =>
    !name.startsWith('.') && (isDescribed(name) || (!!raw && isNamedRaw(name)))
  const listed = inputs.flatMap((input) => {
    if (!statSync(input, { throwIfNoEntry: false })?.isDirectory())
      return [input.replace(/\.sigmf-data$/, '.sigmf-meta')]
    const names = withSubject(input, () => readdirSync(input)).filter(isCapture)
    return names.sort(byName).map((name) => join(input, name))
  })
  const members = new Set(listed.flatMap((path) => membersOf(path, check)))
  const takes = new Map<string, string[]>()
  for (const path of new Set(listed)) {
    const take = takeOf(raw && !isDescribed(path) ? rawTrackName(path) : basename(path))
    const key = take === undefined ? path : join(dirname(path), `${take}.take${isDescribed(path) ? '' : '-raw'}`)
    if (!members.has(path)) takes.set(key, [...(takes.get(key) ?? []), path])
  }
  const taken = new Set(['summary'])
  return [...takes].map(([key, paths]) => {
    const { name } = parse(paths.length > 1 ? key : paths[0])
    let stem = name
    for (let n = 2; taken.has(stem.toLowerCase()); n++) stem = `${name}-${n}`
    taken.add(stem.toLowerCase())
    return { paths, stem }
  })
}
