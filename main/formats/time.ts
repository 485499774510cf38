import { UserError } from '../engine/core/errors'

const MOST_CHARACTERS = 100
const MONTHS = 'january february march april may june july august september october november december'.split(' ')

const ZONE = String.raw`(?: ?\(?(?<zone>(?:UTC|GMT)? ?[+-]\d\d?(?::?\d\d)?|[A-Z]{1,5})\)?)?`
const FRACTION = String.raw`(?:[.,](?<fraction>\d+))?`
const TIMES = [
  String.raw`^(?<date>.+?)(?:T|_|,? (?:at )?)(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)${FRACTION})?(?: ?(?<half>[AP])\.?M\.?)?${ZONE}$`,
  String.raw`^(?<date>\d{8}|\d{4}-\d\d-\d\d)[T_ -](?<hour>\d\d)(?<minute>\d\d)(?:(?<second>\d\d)${FRACTION})?${ZONE}$`,
].map((source) => new RegExp(source, 'i'))

const DATES = [
  /^(?<year>\d{4})([-/.])(?<month>\d\d?)\2(?<day>\d\d?)$/,
  /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)$/,
  /^(?<day>\d\d?)\.(?<month>\d\d?)\.(?<year>\d{4})$/,
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[ -](?<month>[a-z]{3,9})\.?,?[ -](?<year>\d{4})$/i,
  /^(?<month>[a-z]{3,9})\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4})$/i,
  /^(?<year>\d{4})[ -](?<month>[a-z]{3,9})[ -](?<day>\d\d?)$/i,
]

/** Milliseconds since 1970 for a date and time taken as UTC, or NaN if there is no such time. */
export function utcMs(year: number, month: number, day: number, hour: number, minute: number, second: number): number {
  const date = new Date(Date.UTC(year, month - 1, day))
  const exists = date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day
  return exists && hour < 24 && minute < 60 && second < 61
    ? +date + 1000 * (3600 * hour + 60 * minute + second)
    : Number.NaN
}

/** `Z`, `UTC`, `+02`, `-0330` or `+02:00` as minutes ahead of UTC. */
export function parseUtcOffset(text: string): number {
  const plain = text.trim().replace('−', '-')
  if (/^(Z|UTC?|GMT)$/i.test(plain)) return 0
  const match = /^(?:UTC|GMT)? ?([+-])(\d\d?)(?::?([0-5]\d))?$/i.exec(plain)
  if (!match || Number(match[2]) > 14) throw new UserError(`"${text}" is not an offset from UTC. Write it like +02:00.`)
  return (match[1] === '-' ? -1 : 1) * (60 * Number(match[2]) + Number(match[3] ?? 0))
}

/** The start of a day, or NaN if there is no such day. */
function midnightMs(text: string): number {
  const date = text.replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i, '')
  const ordinal = /^(\d{4})-(\d{3})$/.exec(date)
  if (ordinal) {
    const ms = Date.UTC(Number(ordinal[1]), 0, Number(ordinal[2]))
    return new Date(ms).getUTCFullYear() === Number(ordinal[1]) ? ms : Number.NaN
  }
  const either = /^(\d\d?)[/-](\d\d?)[/-](\d{4})$/.exec(date)
  if (either) {
    const [first, second, year] = either.slice(1).map(Number)
    if (first !== second && Math.max(first, second) <= 12)
      throw new UserError(`"${date}" is ambiguous: its day or its month could be first. Write it like 2015-03-27.`)
    return utcMs(year, Math.min(first, second), Math.max(first, second), 0, 0, 0)
  }
  const parts = DATES.map((form) => form.exec(date)?.groups).find(Boolean)
  if (!parts) return Number.NaN
  const month = Number(parts.month) || 1 + MONTHS.findIndex((name) => name.startsWith(parts.month.toLowerCase()))
  return utcMs(Number(parts.year), month, Number(parts.day), 0, 0, 0)
}

/** A date and time as people write it, taken as UTC if it has no zone. Undefined if it is not one. */
export function readTime(text: string): { ms: number; hasZone: boolean; hasSeconds: boolean } | undefined {
  if (text.length > MOST_CHARACTERS) return undefined
  const plain = text.replace(/\s+/g, ' ').replace(/[−–‑]/g, '-').trim()
  const parts = TIMES.map((form) => form.exec(plain)?.groups).find(Boolean)
  if (!parts) return undefined
  const { date, minute, second, fraction, half, zone } = parts
  const written = Number(parts.hour)
  if (half && (written < 1 || written > 12)) return undefined
  const hour = half ? (written % 12) + (/p/i.test(half) ? 12 : 0) : written
  const ms = midnightMs(date) + utcMs(1970, 1, 1, hour, Number(minute), Number(`${second ?? 0}.${fraction ?? 0}`))
  if (Number.isNaN(ms)) return undefined
  if (zone && /^(?!(Z|UTC?|GMT)$)[A-Z]+$/i.test(zone))
    throw new UserError(
      `"${text}" names a zone, ${zone}, and such names are not unique. Use UTC, or an offset such as +02:00.`,
    )
  return { ms: ms - 60_000 * parseUtcOffset(zone ?? 'Z'), hasZone: !!zone, hasSeconds: !!second }
}

/** A time in milliseconds since 1970. The zone must be stated: a guess could be hours out. */
export function parseTime(text: string): number {
  const time = readTime(text)
  if (!time) throw new UserError(`"${text}" is not a time. Write it like 2015-03-27T08:06:04Z.`)
  if (!time.hasZone) throw new UserError(`"${text}" has no time zone. Add Z for UTC, or an offset such as +02:00.`)
  return time.ms
}

export const formatTime = (ms: number): string => new Date(Math.round(ms)).toISOString()
