import { createHash, randomBytes } from 'node:crypto'
import { existsSync, readdirSync, readlinkSync, rmSync } from 'node:fs'
import { hostname } from 'node:os'
import { join } from 'node:path'

// A scratch file's name says which process made it, so that what a killed one left can be told from work under way.

const PID_NAMESPACE = '/proc/self/ns/pid'
/** Process numbers mean something only on one machine, and in one container. */
const MACHINE = createHash('sha256')
  .update(hostname() + (existsSync(PID_NAMESPACE) ? readlinkSync(PID_NAMESPACE) : ''))
  .digest('hex')
  .slice(0, 8)
const SCRATCH_NAME = /^\.skybearing-([\da-f]{8})-(\d+)-[\da-f]{12}\.([a-z-]+)$/

/** Scratch files in use, for a process that is told to stop to remove. */
export const unfinishedFiles = new Set<string>()

export const scratchPath = (folder: string, kind: string): string =>
  join(folder, `.skybearing-${MACHINE}-${process.pid}-${randomBytes(6).toString('hex')}.${kind}`)

/** Never fails, since that would hide the failure that is being cleared up. */
export function discard(path: string): void {
  unfinishedFiles.delete(path)
  try {
    rmSync(path, { force: true })
  } catch {
    // A later process sweeps it away.
  }
}

function hasEnded(pid: number): boolean {
  try {
    return !process.kill(pid, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH'
  }
}

/** Removes a folder's scratch files of one kind whose process has ended, and returns the rest. */
export function sweep(folder: string, kind: string): string[] {
  return readdirSync(folder).flatMap((name) => {
    const [, machine, pid, found] = SCRATCH_NAME.exec(name) ?? []
    if (found !== kind) return []
    if (machine !== MACHINE || !hasEnded(Number(pid))) return [join(folder, name)]
    discard(join(folder, name))
    return []
  })
}
