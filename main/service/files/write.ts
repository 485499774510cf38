import { randomBytes } from 'node:crypto'
import { existsSync, realpathSync, statSync } from 'node:fs'
import { open, rename, rm } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { UserError } from '../../engine/core/errors'
import { addSubject } from './explain'

type Piece = string | Uint8Array
export type Content = Piece | Iterable<Piece> | AsyncIterable<Piece>

/** Temporary files of writes under way, for a process that is told to stop to remove. */
export const unfinishedFiles = new Set<string>()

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

/** Writes beside the target and renames, so that a failure leaves what was there before. */
export async function writeAtomically(path: string, content: Content): Promise<void> {
  const target = existsSync(path) ? realpathSync(path) : path
  const temporary = join(dirname(target), `.skybearing-${randomBytes(6).toString('hex')}.tmp`)
  const named = <T>(step: Promise<T>): Promise<T> => step.catch((error) => Promise.reject(addSubject(path, error)))
  const file = await named(open(temporary, 'wx'))
  unfinishedFiles.add(temporary)
  try {
    const pieces = typeof content === 'string' || content instanceof Uint8Array ? [content] : content
    for await (const piece of pieces) await named(file.writeFile(piece))
    await named(file.sync())
    await file.close()
    await named(rename(temporary, target))
  } catch (error) {
    await file.close()
    await rm(temporary, { force: true })
    throw error
  } finally {
    unfinishedFiles.delete(temporary)
  }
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
