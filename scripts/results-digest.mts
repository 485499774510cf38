import { createHash } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

/** All the source that lies between a capture's bytes and a track's. */
const SOURCES = ['main/engine', 'main/formats', 'main/library', 'main/service', 'main/wording', 'plots']

function filesIn(root: string, folder: string): string[] {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = `${folder}/${entry.name}`
    if (entry.isDirectory()) return filesIn(root, path)
    return /\.tsx?$/.test(path) ? [path] : []
  })
}

/** Changes whenever a track could, with nobody having to remember a number. It is the same on every system. */
export function resultsDigest(root = '.'): string {
  const hash = createHash('sha256')
  for (const path of SOURCES.flatMap((folder) => filesIn(root, folder)).sort())
    hash.update(`${path}\0${readFileSync(join(root, path), 'utf8').replaceAll('\r\n', '\n')}\0`)
  return hash.digest('hex')
}

export const buildConstants = (): Record<string, string> => ({ RESULTS_DIGEST: JSON.stringify(resultsDigest()) })
