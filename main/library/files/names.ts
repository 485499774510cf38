import { lstatSync } from 'node:fs'
import { withSubject } from './explain'

/** A link that leads nowhere counts too. */
export const isOccupied = (path: string): boolean =>
  withSubject(path, () => lstatSync(path, { throwIfNoEntry: false })) !== undefined

/** The first of `stem.ext`, `stem-2.ext`… that is not taken. `suffix` includes the dot. */
export function firstFreeName(stem: string, suffix: string, isTaken: (name: string) => boolean): string {
  let name = stem + suffix
  for (let n = 2; isTaken(name); n++) name = `${stem}-${n}${suffix}`
  return name
}
