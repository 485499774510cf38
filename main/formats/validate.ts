import * as z from 'zod'
import { UserError } from '../engine/core/errors'
import { parseQuantity } from './quantity'
import type { Unit } from './units'

const MOST_PROBLEMS = 5

const pathText = (path: PropertyKey[]): string =>
  path.map((key, i) => (typeof key === 'number' ? `[${key}]` : `${i ? '.' : ''}${String(key)}`)).join('')

/** A value in a message. A script can give what JSON cannot write, such as NaN, a function or a ring of objects. */
export function shown(value: unknown): string {
  if (typeof value === 'function') return 'a function'
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value !== 'object' && typeof value !== 'string') return String(value)
  if (ArrayBuffer.isView(value)) return `a ${value.constructor.name}`
  if (value instanceof Promise) return 'a promise'
  try {
    return JSON.stringify(value).slice(0, 40)
  } catch {
    return 'an object'
  }
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j)
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1]
    for (let j = 0; j < b.length; j++) next.push(Math.min(row[j + 1] + 1, next[j] + 1, row[j] + Number(a[i] !== b[j])))
    row = next
  }
  return row[b.length]
}

function suggestion(key: string, known: string[]): string {
  const distance = (other: string): number => editDistance(key.slice(0, 64).toLowerCase(), other.toLowerCase())
  const [nearest] = known.filter((other) => other !== key).sort((a, b) => distance(a) - distance(b))
  return nearest && distance(nearest) <= Math.max(2, key.length / 2) ? ` (did you mean "${nearest}"?)` : ''
}

function describe(issue: z.core.$ZodIssue, knownKeys: string[]): string {
  const field = pathText(issue.path) || 'the file'
  switch (issue.code) {
    case 'unrecognized_keys':
      return issue.keys
        .slice(0, MOST_PROBLEMS)
        .map((key) => `${pathText([...issue.path, key])} is not a known field${suggestion(key, knownKeys)}`)
        .join('; ')
    case 'invalid_type': {
      const wanted = { int: 'a whole number', array: 'a list', object: 'an object', string: 'text' }[
        issue.expected as string
      ]
      if (issue.input === undefined) return `${field} is missing`
      return `${field} must be ${wanted ?? `a ${issue.expected}`}, not ${shown(issue.input)}`
    }
    case 'invalid_value':
      return `${field} must be ${issue.values.map((value) => JSON.stringify(value)).join(' or ')}`
    case 'too_small':
      if (issue.origin !== 'number') return `${field} is too short (at least ${issue.minimum})`
      return `${field} must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}`
    case 'too_big':
      if (issue.origin !== 'number') return `${field} is too long (at most ${issue.maximum})`
      return `${field} must be at most ${issue.maximum}`
    default:
      return `${field} ${issue.message}`
  }
}

/** Checks a value against a schema, or fails naming each wrong field. `knownKeys` are offered for misspelt ones. */
export function validate<T>(schema: z.ZodType<T>, value: unknown, knownKeys: string[] = []): T {
  // Most schemas are used once, and compiling one would take longer than that.
  const result = schema.safeParse(value, { reportInput: true, jitless: true })
  if (result.success) return result.data
  const { issues } = result.error
  const more = issues.length > MOST_PROBLEMS ? `; and ${issues.length - MOST_PROBLEMS} more` : ''
  const problems = issues.slice(0, MOST_PROBLEMS).map((issue) => describe(issue, knownKeys))
  throw new UserError(`${problems.join('; ')}${more}.`)
}

/** A number in `unit`, which may also be given as text with a unit of its own, such as "14.098 MHz". */
export const typed = (unit: Unit, schema: z.ZodType<number>) =>
  z.preprocess((value, context) => {
    if (typeof value !== 'string') return value
    try {
      return parseQuantity(value, unit)
    } catch (error) {
      if (!(error instanceof UserError)) throw error
      context.addIssue({ code: 'custom', message: `cannot be read: ${error.message.replace(/\.$/, '')}` })
      return z.NEVER
    }
  }, schema)

/** A file from a later release is refused whole, rather than opened in part. */
export function checkVersion(value: unknown, newest: number): void {
  const version = (value as { version?: unknown } | null)?.version
  if (typeof version === 'number' && version > newest) {
    throw new UserError(`it has version ${version}, and this release reads up to ${newest}. Update Skybearing.`)
  }
}
