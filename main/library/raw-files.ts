import { basename, dirname, resolve } from 'node:path'
import { extensionOf, RAW_EXTENSIONS } from '../formats/capture/extensions'
import { hasHeader } from '../formats/capture/raw'
import { withFile } from './files/read'

export const isNamedRaw = (path: string): boolean => RAW_EXTENSIONS.includes(extensionOf(path))

/** Whether a file can be read only with a description. */
export const needsDescription = (path: string): boolean =>
  (isNamedRaw(path) || extensionOf(path) === '') && !withFile(path, hasHeader)

/** Files called only `ch0`, `ch1` and so on are tracks of a take named after their folder, so they sort as tracks do. */
export function rawTrackName(path: string): string {
  const name = basename(path)
  return /^(ch|channel)[_ ]?\d+\.\w+$/i.test(name) ? `${basename(dirname(resolve(path)))} ${name}` : name
}
