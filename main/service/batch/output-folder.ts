import { existsSync, lstatSync, mkdirSync, realpathSync } from 'node:fs'
import { dirname, extname, join, relative } from 'node:path'
import { type Ledger, type Outcome, parseLedger } from '../../formats/batch'
import { withSubject } from '../../library/files/explain'
import { withLock } from '../../library/files/lock'
import { firstFreeName, isOccupied } from '../../library/files/names'
import { withFile } from '../../library/files/read'
import { writeAtomically } from '../../library/files/write'
import type { Job } from '../../library/job'

const LEDGER_NAME = '.skybearing-batch.json'

export interface Destination {
  folder: string
  /** When the user asked for the run, if that was before now. */
  startedMs?: number
  /** Refuses a file that may not be used. */
  check?(path: string): void
  /** Hears of each file that is kept, and the name used instead. */
  warn?(message: string): void
}

function readLedger(path: string): Ledger {
  if (!existsSync(path)) return { version: 1, tracks: [] }
  return withFile(path, ({ size, read }) => parseLedger(new TextDecoder().decode(read(0, size))))
}

/** In its old place, so that of two files from one source it is always the first that is made again. */
const withEntry = <T>(entries: T[], entry: T, isOld: (other: T) => boolean): T[] =>
  entries.some(isOld) ? entries.map((other) => (isOld(other) ? entry : other)) : [...entries, entry]

/**
 * Where a batch writes. A file is replaced only if the ledger shows that a batch wrote it, from the same source, and
 * that it has not changed since. `wanted` are the names that this run's tracks would have in an empty folder.
 * `isShared` says that another run overlapped this one. What that reported must stay true, so nothing is replaced.
 */
function openOutputFolder({ folder, check, warn }: Destination, wanted: string[], isShared: boolean) {
  const ledgerPath = join(folder, LEDGER_NAME)
  check?.(ledgerPath)
  const ledger = readLedger(ledgerPath)
  const reserved = new Set(wanted.map((name) => name.toLowerCase()))
  const location = realpathSync(folder)
  let saving = Promise.resolve()

  function save(): Promise<void> {
    saving = saving
      .catch(() => {})
      .then(() => {
        check?.(ledgerPath)
        return writeAtomically(ledgerPath, JSON.stringify(ledger))
      })
    return saving
  }

  /** Of a link itself, so that one put in a file's place is kept and never written through. */
  function stampOf(name: string): string {
    const stats = lstatSync(join(folder, name), { throwIfNoEntry: false })
    return stats ? `${stats.size} ${stats.mtimeMs}` : ''
  }

  /** Relative, so that captures and their tracks can be moved together. */
  function sourceOf(paths: string[]): string {
    const routes = paths.map((path) => relative(location, existsSync(path) ? realpathSync(path) : path))
    return [...new Set(routes)].sort().join('\n')
  }

  function claim(stem: string, suffix: string): string {
    const usual = stem + suffix
    const name = firstFreeName(
      stem,
      suffix,
      (other) => (other !== usual && reserved.has(other.toLowerCase())) || isOccupied(join(folder, other)),
    )
    reserved.add(name.toLowerCase())
    const reason = isShared ? 'may belong to a batch that ran at the same time' : 'was edited or came from elsewhere'
    if (name !== usual) warn?.(`${join(folder, usual)} ${reason}, so it is kept. Writing ${name} instead.`)
    return name
  }

  return {
    /** The name for a capture's track, and its outcome if that track is up to date. `inputs` is the ledger's digest. */
    placeTrack(paths: string[], inputs: string, stem: string, suffix: string): { name: string; finished?: Outcome } {
      const source = sourceOf(paths)
      const intact = ledger.tracks.filter(
        (entry) =>
          // The digest covers the capture's path, so it also identifies an entry that names no source.
          (entry.source === source || entry.inputs === inputs) &&
          extname(entry.outcome.track) === suffix &&
          entry.output === stampOf(entry.outcome.track),
      )
      const own = intact.find((entry) => entry.inputs === inputs) ?? (isShared ? undefined : intact[0])
      if (!own) return { name: claim(stem, suffix) }
      own.source = source
      return { name: own.outcome.track, finished: own.inputs === inputs ? own.outcome : undefined }
    },

    /** Saved after every track, so that an interrupted run is taken up where it stopped. */
    recordTrack(paths: string[], inputs: string, outcome: Outcome): Promise<void> {
      const entry = { source: sourceOf(paths), inputs, output: stampOf(outcome.track), outcome }
      ledger.tracks = withEntry(ledger.tracks, entry, (other) => other.outcome.track === outcome.track)
      return save()
    },

    /** Whether a track is still as the ledger has it. */
    isIntact: (track: string): boolean =>
      ledger.tracks.some((entry) => entry.outcome.track === track && entry.output === stampOf(track)),

    /** A summary's source is the folders of its captures, so that more captures there update it. */
    async writeSummary(paths: string[], text: string): Promise<void> {
      const source = sourceOf(paths.map((path) => dirname(path)))
      const { summaries = [] } = ledger
      const own = summaries.find((entry) => entry.source === source && entry.output === stampOf(entry.name))
      const name = own && !isShared ? own.name : claim('summary', '.csv')
      check?.(join(folder, name))
      await writeAtomically(join(folder, name), text)
      ledger.summaries = withEntry(summaries, { source, name, output: stampOf(name) }, (other) => other.name === name)
      await save()
    },
  }
}

export type OutputFolder = ReturnType<typeof openOutputFolder>

/** Gives `work` the folder to itself, after any batch that is writing there. */
export function withOutputFolder<T>(
  destination: Destination,
  wanted: string[],
  { signal, progress }: Job,
  work: (output: OutputFolder) => Promise<T>,
): Promise<T> {
  const { folder, startedMs = Date.now(), warn } = destination
  withSubject(folder, () => mkdirSync(folder, { recursive: true }))
  let hasWaited = false
  function onWait(): void {
    if (!hasWaited) warn?.(`Another batch is writing to ${folder}, so this one waits its turn.`)
    hasWaited = true
    progress?.('Waiting for another batch', 0)
  }
  function begin(): Promise<T> {
    // A short run may have come and gone while this one was starting. A time in the future is only a wrong clock.
    const savedMs = Math.floor(lstatSync(join(folder, LEDGER_NAME), { throwIfNoEntry: false })?.mtimeMs ?? 0)
    return work(openOutputFolder(destination, wanted, hasWaited || (savedMs > startedMs && savedMs <= Date.now())))
  }
  return withLock(folder, 'batch', begin, { signal, onWait })
}
