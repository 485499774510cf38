import * as z from 'zod'
import { SIGNAL_CHOICES } from '../engine/array/station'
import { WINDOW_RANGE_S } from '../engine/core/windows'
import { ESTIMATORS } from '../engine/estimate'
import { MOST_SOURCES, WEIGHTINGS } from '../engine/estimate/estimator'
import { CLUTTER_KINDS } from '../engine/signal/window'
import { orbitSchema } from './orbit-file'
import { sectorFields } from './station/schema'

const span = z.number().min(WINDOW_RANGE_S[0]).max(WINDOW_RANGE_S[1])

export const settingsSchema = z.strictObject({
  estimator: z.string().default(ESTIMATORS[0].id),
  /** Chosen to suit the capture if absent. */
  windowS: span.optional(),
  /** The window's length if absent. */
  hopS: span.optional(),
  smooth: z.boolean().default(false),
  /** Follows a tone's two circularly polarised rays apart. */
  modes: z.boolean().optional(),
  sources: z
    .union(
      [z.int().min(1).max(MOST_SOURCES), z.literal('auto')],
      `must be a whole number from 1 to ${MOST_SOURCES}, or "auto"`,
    )
    .default(1),
  /** These three override the station's. */
  signal: z.enum(SIGNAL_CHOICES).optional(),
  ...sectorFields,
  weighting: z.enum(WEIGHTINGS).default('phat'),
  /** Kinds of clutter to leave in. */
  keeps: z.array(z.enum(CLUTTER_KINDS)).optional(),
  orbit: orbitSchema.optional(),
  /** Narrows the station's search band, in audio frequencies. */
  band: z.tuple([z.number(), z.number()]).optional(),
  /** The band replaces the station's instead, and may lie anywhere in the recorded one. */
  isBandAnywhere: z.boolean().optional(),
  /** Only windows that reach into this stretch are analysed, in seconds. */
  spanS: z.tuple([z.number(), z.number()]).optional(),
  /** Stretches to leave out, in seconds. */
  exclusions: z
    .array(z.tuple([z.number(), z.number()]))
    .max(10_000)
    .default([]),
  /** The capture's first sample, in milliseconds since 1970. */
  startMs: z.number().min(-1e13).max(1e13).optional(),
  /** How far the recorder's clock was ahead of UTC, for a capture that states a time but no zone. */
  utcOffsetMin: z.number().min(-900).max(900).optional(),
  /** Overrides the frequency that the capture says it was tuned to. */
  tunedHz: z.number().min(0).optional(),
})

export type Settings = z.output<typeof settingsSchema>
