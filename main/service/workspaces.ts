import { existsSync, statSync } from 'node:fs'
import { basename, dirname, join, relative, resolve, sep } from 'node:path'
import { formatWorkspace, parseWorkspace, type Workspace } from '../formats/workspace'
import { readTextFile } from '../library/files/read'
import { writeAtomically } from '../library/files/write'

export interface OpenedWorkspace {
  workspace: Workspace
  /** What each file's size was when it was saved. */
  bytes: (number | undefined)[]
  /** The file that saving should write, if there is one. */
  path?: string
}

/** Whether a file may be looked at. Even its size, or that it exists, is not for a page to learn otherwise. */
type MaySee = (path: string) => boolean

const sizeOf = (path: string, maySee?: MaySee): number | undefined =>
  maySee?.(path) !== false && existsSync(path) ? statSync(path).size : undefined

export function writeWorkspace(
  path: string,
  { paths, ...contents }: Workspace,
  { draftOf, maySee }: { draftOf?: string; maySee?: MaySee } = {},
): Promise<void> {
  const captures = paths.map((file) => ({
    path: relative(dirname(path), file).split(sep).join('/'),
    bytes: sizeOf(file, maySee),
  }))
  return writeAtomically(path, formatWorkspace({ version: 1, captures, ...contents, draftOf }))
}

/** A capture that is not where it was is looked for beside the workspace, by name and size. */
export function readWorkspace(path: string, maySee?: MaySee): OpenedWorkspace {
  const { version: _, captures, draftOf, ...contents } = readTextFile(path, parseWorkspace)
  const paths = captures.map((capture) => {
    const [stated, beside] = [resolve(dirname(path), capture.path), join(dirname(path), basename(capture.path))]
    const isBeside = capture.bytes !== undefined && sizeOf(beside, maySee) === capture.bytes
    return isBeside && sizeOf(stated, maySee) === undefined ? beside : stated
  })
  return { workspace: { paths, ...contents }, bytes: captures.map((capture) => capture.bytes), path: draftOf }
}

/** The paths of a capture that has moved, given where the user found one of its files. */
export function relocate(
  paths: string[],
  bytes: (number | undefined)[],
  found: string,
  maySee?: MaySee,
): { paths: string[]; isSame: boolean } {
  const moved =
    paths.length === 1
      ? [found]
      : paths.map((path) => (sizeOf(path, maySee) !== undefined ? path : join(dirname(found), basename(path))))
  return { paths: moved, isSame: moved.every((path, i) => bytes[i] === undefined || sizeOf(path, maySee) === bytes[i]) }
}
