import { constants, copyFileSync, existsSync } from 'node:fs'
import { extname } from 'node:path'
import { withSubject } from './explain'
import { firstFreeName, isOccupied } from './names'
import { withFile } from './read'

/** Copies a text file that is about to be replaced, unless nothing would be lost. Returns the copy's path. */
export function backUp(path: string, isSame: (text: string) => boolean): string | undefined {
  if (!existsSync(path)) return undefined
  if (withFile(path, ({ size, read }) => size === 0 || isSame(new TextDecoder().decode(read(0, size)))))
    return undefined
  const suffix = extname(path)
  const copy = firstFreeName(`${path.slice(0, path.length - suffix.length)}.backup`, suffix, isOccupied)
  withSubject(copy, () => copyFileSync(path, copy, constants.COPYFILE_EXCL))
  return copy
}
