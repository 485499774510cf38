import { existsSync } from 'node:fs'
import { UserError } from '../../engine/core/errors'
import { withFile } from './read'

/** A track names its format first, and may be too large to read whole. */
const MOST_READ_BYTES = 2 ** 20

/** Stations and tracks share an extension, so a slip of the name could destroy a survey or a calibration. */
export function protectOtherJson(path: string): void {
  if (!existsSync(path)) return
  withFile(path, ({ read }) => {
    // Not parsed, so that a station with a typing error is kept too. Dropping all but ASCII reads UTF-16 as well.
    const text = new TextDecoder('latin1').decode(read(0, MOST_READ_BYTES)).replace(/[^!-~]/g, '')
    if (!/^[{[]/.test(text) || text.includes('"format":"skybearing-track"')) return
    const kind = text.includes('"elements":') && text.includes('"receiver":') ? 'a station file' : 'other JSON'
    throw new UserError(`it is ${kind}, not a Skybearing track, so a track may not replace it. Choose another name.`)
  })
}
