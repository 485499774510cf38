import { viewOf } from '../../bytes'
import { utcMs } from '../../time'
import { parseXml } from '../../xml'
import { type Metadata, startAt, tunedTo } from '../metadata'

const FROM = 'the auxi chunk'

/** SDR programs' chunk: binary for most, but XML for SDR Console, which read as binary gives a plausible falsehood. */
export function readAuxi(bytes: Uint8Array): Metadata {
  if ((bytes[0] === 0x3c && bytes[1] === 0) || (bytes[0] === 0xff && bytes[1] === 0xfe)) {
    const roots = Object.values(parseXml(new TextDecoder('utf-16le').decode(bytes)))
    const definition = roots.map((root) => root?.Definition).find(Boolean)
    return {
      start: startAt(1000 * Number(definition?.UTCSeconds), true, FROM),
      frequency: tunedTo(Number(definition?.RadioCenterFreq), FROM),
    }
  }
  if (bytes.length < 36) return {}
  const [year, month, , day, hour, minute, second, ms] = Array.from({ length: 8 }, (_, i) =>
    viewOf(bytes).getUint16(2 * i, true),
  )
  return {
    start: startAt(utcMs(year, month, day, hour, minute, second + ms / 1000), false, FROM),
    frequency: tunedTo(viewOf(bytes).getUint32(32, true), FROM),
  }
}
