import { readdirSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { withSubject } from '../../library/files/explain'
import type { Access } from './access'

export interface FolderListing {
  path: string
  /** Absent at the top of what may be seen. */
  parent?: string
  entries: { name: string; path: string; isFolder: boolean; bytes: number }[]
}

export const byName = new Intl.Collator('en', { numeric: true }).compare

/** Folders first, then files, leaving out what is hidden or out of reach. */
export function listFolder(access: Access, folder: string): FolderListing {
  const path = access.check(folder)
  const entries = withSubject(folder, () => readdirSync(path))
    .filter((name) => !name.startsWith('.') && access.allows(join(path, name)))
    .flatMap((name) => {
      try {
        const stats = statSync(join(path, name))
        return [{ name, path: join(path, name), isFolder: stats.isDirectory(), bytes: stats.size }]
      } catch {
        return []
      }
    })
    .sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || byName(a.name, b.name))
  const hasParent = dirname(path) !== path && access.allows(dirname(path))
  return { path, parent: hasParent ? dirname(path) : undefined, entries }
}
