import { UserError } from '../engine/core/errors'

const ISO = /^(\d{4})-(\d\d)-(\d\d)[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?$/i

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
  if (/^(Z|UTC)$/i.test(text)) return 0
  const match = /^(?:UTC)?([+-])(\d\d?)(?::?([0-5]\d))?$/i.exec(text)
  if (!match || Number(match[2]) > 14) throw new UserError(`"${text}" is not an offset from UTC. Write it like +02:00.`)
  return (match[1] === '-' ? -1 : 1) * (60 * Number(match[2]) + Number(match[3] ?? 0))
}

/** An ISO 8601 time in milliseconds since 1970. The zone must be stated: a guess could be hours out. */
export function parseTime(text: string): number {
  const match = ISO.exec(text.trim())
  const [year, month, day, hour, minute] = match?.slice(1, 6).map(Number) ?? []
  const ms = match ? utcMs(year, month, day, hour, minute, Number(`${match[6] ?? 0}.${match[7] ?? 0}`)) : Number.NaN
  if (!match || Number.isNaN(ms)) throw new UserError(`"${text}" is not a time. Write it like 2015-03-27T08:06:04Z.`)
  if (!match[8]) throw new UserError(`"${text}" has no time zone. Add Z for UTC, or an offset such as +02:00.`)
  return ms - 60_000 * parseUtcOffset(match[8])
}

export const formatTime = (ms: number): string => new Date(Math.round(ms)).toISOString()
