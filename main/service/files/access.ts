import { existsSync, readlinkSync, realpathSync } from 'node:fs'
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { UserError } from '../../engine/core/errors'

/** Which files the interface may name: those under a served folder, and those the user picked. */
export interface Access {
  root?: string
  grant(path: string): void
  allows(path: string): boolean
  /** The absolute path, or a refusal. */
  check(path: string): string
}

/** As many as Linux follows, so that a circle ends. */
const MOST_LINKS = 40

function linkTarget(path: string): string | undefined {
  try {
    return readlinkSync(path)
  } catch {
    return undefined
  }
}

/** Follows every link, even to what does not exist yet, so that none leads out of the folder. */
function trueLocation(path: string, budget = { links: MOST_LINKS }): string {
  if (existsSync(path)) return realpathSync.native(path)
  if (dirname(path) === path) return path
  const folder = trueLocation(dirname(path), budget)
  const location = join(folder, basename(path))
  const target = linkTarget(location)
  return target !== undefined && budget.links-- > 0 ? trueLocation(resolve(folder, target), budget) : location
}

function isWithin(folder: string, path: string): boolean {
  const route = relative(folder, path)
  return route !== '..' && !route.startsWith(`..${sep}`) && !isAbsolute(route)
}

export function createAccess(folder?: string): Access {
  const root = folder === undefined ? undefined : realpathSync.native(folder)
  const granted = new Set(root ? [root] : [])
  const absolute = (path: string): string => resolve(root ?? '', path)
  const allows = (path: string): boolean => {
    const location = trueLocation(absolute(path))
    return [...granted].some((allowed) => isWithin(allowed, location))
  }
  return {
    root,
    allows,
    grant: (path) => void granted.add(trueLocation(absolute(path))),
    check(path) {
      if (allows(path)) return absolute(path)
      throw new UserError(
        root
          ? `${path}: that is outside the served folder. Move it there, or serve a folder that holds it.`
          : `${path}: choose it in a dialog or drop it on the window first.`,
      )
    },
  }
}
