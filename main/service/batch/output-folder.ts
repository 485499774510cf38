import { existsSync, mkdirSync, realpathSync, statSync } from 'node:fs'
import { dirname, extname, join, relative } from 'node:path'
import { type Ledger, type Outcome, parseLedger } from '../../formats/batch'
import { withSubject } from '../files/explain'
import { firstFreeName, isOccupied } from '../files/names'
import { withFile } from '../files/read'
import { writeAtomically } from '../files/write'

const LEDGER_NAME = '.skybearing-batch.json'

function readLedger(path: string): Ledger {
  if (!existsSync(path)) return { version: 1, tracks: [] }
  return withFile(path, ({ size, read }) => parseLedger(new TextDecoder().decode(read(0, size))))
}

/**
 * Where a batch writes. A file is replaced only if the ledger shows that a batch wrote it, from the same source, and
 * that it has not changed since. `wanted` are the names that this run's tracks would have in an empty folder.
 */
export function openOutputFolder(folder: string, wanted: string[], warn?: (message: string) => void) {
  withSubject(folder, () => mkdirSync(folder, { recursive: true }))
  const ledgerPath = join(folder, LEDGER_NAME)
  const ledger = readLedger(ledgerPath)
  const reserved = new Set(wanted.map((name) => name.toLowerCase()))
  let saving = Promise.resolve()

  function save(): Promise<void> {
    saving = saving.catch(() => {}).then(() => writeAtomically(ledgerPath, JSON.stringify(ledger)))
    return saving
  }

  function stampOf(name: string): string {
    const stats = statSync(join(folder, name), { throwIfNoEntry: false })
    return stats ? `${stats.size} ${stats.mtimeMs}` : ''
  }

  /** Relative, so that captures and their tracks can be moved together. */
  function sourceOf(paths: string[]): string {
    const routes = paths.map((path) => relative(realpathSync(folder), existsSync(path) ? realpathSync(path) : path))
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
    if (name !== usual)
      warn?.(`${join(folder, usual)} was edited or came from elsewhere, so it is kept. Writing ${name} instead.`)
    return name
  }

  return {
    /** The name for a capture's track, and its outcome if that track is up to date. `inputs` is the ledger's digest. */
    placeTrack(paths: string[], inputs: string, stem: string, suffix: string): { name: string; finished?: Outcome } {
      const source = sourceOf(paths)
      const own = ledger.tracks.find(
        (entry) =>
          // The digest covers the capture's path, so it also identifies an entry that names no source.
          (entry.source === source || entry.inputs === inputs) &&
          extname(entry.outcome.track) === suffix &&
          entry.output === stampOf(entry.outcome.track),
      )
      if (!own) return { name: claim(stem, suffix) }
      own.source = source
      return { name: own.outcome.track, finished: own.inputs === inputs ? own.outcome : undefined }
    },

    /** Saved after every track, so that an interrupted run is taken up where it stopped. */
    recordTrack(paths: string[], inputs: string, outcome: Outcome): Promise<void> {
      const others = ledger.tracks.filter((entry) => entry.outcome.track !== outcome.track)
      ledger.tracks = [...others, { source: sourceOf(paths), inputs, output: stampOf(outcome.track), outcome }]
      return save()
    },

    /** A summary's source is the folders of its captures, so that more captures there update it. */
    async writeSummary(paths: string[], text: string): Promise<void> {
      const source = sourceOf(paths.map((path) => dirname(path)))
      const { summaries = [] } = ledger
      const own = summaries.find((entry) => entry.source === source && entry.output === stampOf(entry.name))
      const name = own?.name ?? claim('summary', '.csv')
      await writeAtomically(join(folder, name), text)
      ledger.summaries = [...summaries.filter((entry) => entry.name !== name), { source, name, output: stampOf(name) }]
      await save()
    },
  }
}
