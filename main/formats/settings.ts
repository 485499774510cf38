import * as z from 'zod'
import { SIGNAL_CHOICES } from '../engine/array/station'
import { ESTIMATORS } from '../engine/estimate'
import { WEIGHTINGS } from '../engine/estimate/estimator'
import { orbitSchema } from './orbit-file'
import { sectorFields } from './station/schema'

export const MOST_SOURCES = 8

export const settingsSchema = z.strictObject({
  estimator: z.string().default(ESTIMATORS[0].id),
  windowS: z.number().min(0.001).max(600).default(1),
  /** The window's length if absent. */
  hopS: z.number().min(0.0001).max(86_400).optional(),
  smooth: z.boolean().default(false),
  sources: z.int().min(1).max(MOST_SOURCES).default(1),
  /** These three override the station's. */
  signal: z.enum(SIGNAL_CHOICES).optional(),
  ...sectorFields,
  weighting: z.enum(WEIGHTINGS).default('phat'),
  orbit: orbitSchema.optional(),
  /** Narrows the station's search band, in audio frequencies. */
  band: z.tuple([z.number(), z.number()]).optional(),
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
