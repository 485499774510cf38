import { asciiAt, viewOf } from '../../bytes'
import { formatTime, utcMs } from '../../time'
import { type Metadata, startAt } from '../metadata'

// The Broadcast Wave extension, EBU Tech 3285.
const [ORIGINATOR_AT, DATE_AT, REFERENCE_AT, VERSION_AT, LENGTH] = [256, 320, 338, 346, 602]
const DAY_MS = 86_400_000

export function readBext(bytes: Uint8Array, sampleRateHz: number): Metadata {
  const match = /^(\d{4}).(\d\d).(\d\d)(\d\d).(\d\d).(\d\d)$/.exec(asciiAt(bytes, DATE_AT, 18))
  if (!match || bytes.length < VERSION_AT) return {}
  const [year, month, day, hour, minute, second] = match.slice(1).map(Number)
  const clockMs = utcMs(year, month, day, hour, minute, second)
  // The sample count since midnight is finer, but many programs fill it with timecode that is not the time of day.
  const countedMs =
    Math.floor(clockMs / DAY_MS) * DAY_MS +
    (1000 * Number(viewOf(bytes).getBigUint64(REFERENCE_AT, true))) / sampleRateHz
  return { start: startAt(Math.abs(countedMs - clockMs) < 2000 ? countedMs : clockMs, false, 'the bext chunk') }
}

export function writeBext(
  { ms: startMs, isZoneStated }: NonNullable<Metadata['start']>,
  sampleRateHz: number,
  originator: string,
): Uint8Array {
  const bytes = Buffer.alloc(LENGTH)
  bytes.write(`Antenna array capture.${isZoneStated ? ' Times are UTC.' : ''}`, 0, 'latin1')
  bytes.write(originator, ORIGINATOR_AT, 32, 'latin1')
  bytes.write(formatTime(startMs).slice(0, 19).replace('T', ''), DATE_AT, 'latin1')
  bytes.writeBigUInt64LE(BigInt(Math.round(((Math.round(startMs) % DAY_MS) * sampleRateHz) / 1000)), REFERENCE_AT)
  bytes.writeUInt16LE(1, VERSION_AT)
  return bytes
}
