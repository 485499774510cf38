import { existsSync } from 'node:fs'
import { dirname, extname } from 'node:path'
import { withLock } from '../../library/files/lock'
import { firstFreeName, isOccupied } from '../../library/files/names'
import { withFile } from '../../library/files/read'
import { targetOf, writeAtomically } from '../../library/files/write'

async function backUp(path: string, isSame: (old: string) => boolean): Promise<string | undefined> {
  if (!existsSync(path)) return undefined
  const old = withFile(path, ({ size, read }) => read(0, size))
  if (old.length === 0 || isSame(new TextDecoder().decode(old))) return undefined
  const suffix = extname(path)
  const copy = firstFreeName(`${path.slice(0, path.length - suffix.length)}.backup`, suffix, isOccupied)
  await writeAtomically(copy, old, { isNew: true })
  return copy
}

/** Replaces a text file, first copying it unless nothing would be lost. Returns the copy's path. */
export const replaceWithBackup = (
  path: string,
  text: string,
  isSame = (old: string): boolean => old === text,
): Promise<string | undefined> =>
  // As one step, or another process's file could land between the two and be in no copy.
  withLock(dirname(targetOf(path)), 'backup', async () => {
    const copy = await backUp(path, isSame)
    await writeAtomically(path, text)
    return copy
  })
