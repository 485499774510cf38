import { existsSync, realpathSync, statSync } from 'node:fs'
import { link, open, rename } from 'node:fs/promises'
import { dirname } from 'node:path'
import { UserError } from '../../engine/core/errors'
import { CAPTURE_EXTENSIONS, extensionOf } from '../../formats/capture/extensions'
import { addWriteSubject, withSubject } from './explain'
import { isOccupied } from './names'
import { discard, scratchPath, sweep, unfinishedFiles } from './scratch'

type Piece = string | Uint8Array
export type Content = Piece | Iterable<Piece> | AsyncIterable<Piece>

const isCapture = (path: string): boolean => CAPTURE_EXTENSIONS.includes(extensionOf(path))

/** Once for each, since a batch writes thousands of files to one folder. */
const sweptFolders = new Set<string>()

/** Refuses an output that is one of the inputs, under any of its names. */
export function protectInputs(output: string, inputs: (string | undefined)[]): void {
  if (!existsSync(output)) return
  const target = statSync(output, { bigint: true })
  for (const input of inputs) {
    if (!input || !existsSync(input)) continue
    const { dev, ino } = statSync(input, { bigint: true })
    if (dev === target.dev && ino === target.ino) {
      throw new UserError(`${output}: that is one of the inputs, which are never changed. Choose another name.`)
    }
  }
}

/** The file that writing to a path would replace, which a link may put elsewhere. */
export function targetOf(path: string): string {
  if (!existsSync(path)) return path
  return withSubject(path, () => {
    const kind = statSync(path)
    if (!kind.isFile())
      throw new UserError(`that is ${kind.isDirectory() ? 'a folder' : 'a device or pipe'}, not a file.`)
    const target = realpathSync.native(path)
    if (isCapture(target) && !isCapture(path))
      throw new UserError('that is a link to a capture, which is never overwritten. Choose another name.')
    return target
  })
}

/** A hard link fails if the name is taken, where renaming would replace. FAT has none, so there we look first. */
const placeNew = (temporary: string, target: string): Promise<void> =>
  link(temporary, target).catch(() => {
    if (isOccupied(target)) throw new UserError('it already exists. Choose another name.')
    return rename(temporary, target)
  })

/** So that the new name outlasts a power cut, and what killed writers left does not. Neither is possible everywhere. */
async function settleFolder(folder: string): Promise<void> {
  if (!sweptFolders.has(folder)) sweep(folder, 'tmp')
  sweptFolders.add(folder)
  const handle = await open(folder, 'r')
  await handle.sync().finally(() => handle.close())
}

const LEAST_WRITE_CHARACTERS = 2 ** 16

/** Joins short texts, since whatever makes them must wait for each write. */
async function* gathered(pieces: Iterable<Piece> | AsyncIterable<Piece>): AsyncGenerator<Piece> {
  let text = ''
  for await (const piece of pieces) {
    const isText = typeof piece === 'string'
    if (isText) text += piece
    if (isText && text.length < LEAST_WRITE_CHARACTERS) continue
    if (text) yield text
    if (!isText) yield piece
    text = ''
  }
  if (text) yield text
}

/**
 * Writes beside the target and renames, so that a failure leaves what was there before. With `isNew` it replaces
 * nothing, not even a file that appears meanwhile.
 */
export async function writeAtomically(path: string, content: Content, { isNew = false } = {}): Promise<void> {
  const target = targetOf(path)
  const temporary = scratchPath(dirname(target), 'tmp')
  const named = <T>(step: Promise<T>): Promise<T> => step.catch((error) => Promise.reject(addWriteSubject(path, error)))
  const file = await named(open(temporary, 'wx'))
  unfinishedFiles.add(temporary)
  try {
    const old = statSync(target, { throwIfNoEntry: false })
    // A private file stays private, where the disk keeps permissions.
    if (old) await file.chmod(old.mode & 0o777).catch(() => {})
    const pieces = typeof content === 'string' || content instanceof Uint8Array ? [content] : content
    for await (const piece of gathered(pieces)) await named(file.writeFile(piece))
    await named(file.sync())
    await named(file.close())
    await named((isNew ? placeNew : rename)(temporary, target))
  } finally {
    await file.close().catch(() => {})
    discard(temporary)
  }
  await settleFolder(dirname(target)).catch(() => {})
}

/** The extension, which chooses the format, if it is one of those on offer. */
export function requireExtension<Extension extends string>(path: string, extensions: readonly Extension[]): Extension {
  const found = extensions.find((extension) => path.toLowerCase().endsWith(`.${extension}`))
  if (found) return found
  throw new UserError(`${path}: the extension chooses the format. Use ${extensions.map((e) => `.${e}`).join(', ')}.`)
}

/** For a new WAV file: one that is there already may be a capture, and those are never replaced. */
export function refuseExisting(path: string): void {
  if (existsSync(path))
    throw new UserError(`${path}: it already exists, and a capture is never overwritten. Choose another name.`)
}
