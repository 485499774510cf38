import * as z from 'zod'
import { ESTIMATORS } from '../../engine/estimators'

export const settingsSchema = z.strictObject({
  estimator: z.string().default(ESTIMATORS[0].id),
  windowS: z.number().min(0.001).max(600).default(1),
  /** The window's length if absent. */
  hopS: z.number().min(0.0001).max(86_400).optional(),
  /** The capture's first sample, in milliseconds since 1970. */
  startMs: z.number().min(-1e13).max(1e13).optional(),
})

export type Settings = z.output<typeof settingsSchema>
