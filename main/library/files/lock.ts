import { lstatSync, writeFileSync } from 'node:fs'
import { lutimes } from 'node:fs/promises'
import { setTimeout as sleep } from 'node:timers/promises'
import { addWriteSubject } from './explain'
import { discard, scratchPath, sweep, unfinishedFiles } from './scratch'

const RENEW_MS = 5000
/** For a holder that cannot be seen to have ended: on another machine, or with its process number used again. */
const LAPSE_MS = 120_000
const LONGEST_PAUSE_MS = 500

interface Waiting {
  signal?: AbortSignal
  /** Called each time that the lock is found taken. */
  onWait?(): void
}

const isFresh = (path: string): boolean =>
  Date.now() - (lstatSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) < LAPSE_MS

/**
 * Each contender makes a file of its own and then looks for others, so at most one finds itself alone. Unlike one
 * shared lock file, a dead holder's can be removed with no risk of removing its successor's.
 */
function claim(folder: string, kind: string): string | undefined {
  const own = scratchPath(folder, kind)
  try {
    writeFileSync(own, '', { flag: 'wx' })
    unfinishedFiles.add(own)
    if (!sweep(folder, kind).some((other) => other !== own && isFresh(other))) return own
  } catch (error) {
    discard(own)
    throw addWriteSubject(folder, error)
  }
  discard(own)
  return undefined
}

/** Does `work` while no other process or call holds the folder's lock of that name. */
export async function withLock<T>(
  folder: string,
  name: 'batch' | 'backup' | 'memory',
  work: () => Promise<T> | T,
  { signal, onWait }: Waiting = {},
): Promise<T> {
  for (let pauseMs = 10; ; pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS)) {
    const held = claim(folder, `${name}-lock`)
    if (held) {
      const renewal = setInterval(() => lutimes(held, new Date(), new Date()).catch(() => {}), RENEW_MS)
      try {
        return await work()
      } finally {
        clearInterval(renewal)
        discard(held)
      }
    }
    onWait?.()
    // At random, so that two who saw each other do not meet again.
    await sleep(pauseMs * Math.random(), undefined, { signal })
  }
}
