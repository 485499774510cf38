import * as z from 'zod'
import type { Update } from './method'

/** From the interface, and so not trusted. */
export const requestSchema = z.union([
  z.strictObject({ id: z.int(), method: z.string().max(100), params: z.unknown() }),
  z.strictObject({ id: z.int(), cancel: z.literal(true) }),
])

export type Request = z.output<typeof requestSchema>

/** Any number of updates, then one result or one error. */
export type Reply = { update: Update } | { result?: unknown } | { error: string }

/** A reply on its way. As text it crosses threads and processes several times faster, and alike by either door. */
export interface Envelope {
  id: number
  json: string
  isLast: boolean
}

export const seal = (id: number, reply: Reply): Envelope => ({
  id,
  json: JSON.stringify(reply),
  isLast: !('update' in reply),
})

export interface ServiceOptions {
  /** The folder whose files may be used without being picked one by one. */
  root?: string
  dataFolder: string
}
