import * as z from 'zod'
import { rawSchema } from './capture/raw-format'
import { stationSchema } from './station/schema'
import { parseJson } from './text'
import { checkVersion, validate } from './validate'
import { pathSchema } from './workspace'

export const themeSchema = z.enum(['system', 'light', 'dark'])

const preferencesSchema = z.object({
  version: z.literal(1),
  theme: themeSchema.default('system'),
  /** Newest first. Each is a workspace, or the files of one capture. */
  recent: z.array(z.array(pathSchema).min(1)).default([]),
  /** How recent captures with no header were described, newest first. */
  rawFormats: z
    .array(z.object({ paths: z.array(pathSchema), raw: rawSchema }))
    .optional()
    .catch(undefined),
  /** The one last in use, with which the next run starts. */
  station: stationSchema.optional().catch(undefined),
  /** The station chosen for each kind of capture, newest first. One that is damaged does not take the rest with it. */
  choices: z
    .array(z.object({ likeness: z.string(), station: stationSchema }).optional().catch(undefined))
    .optional()
    .catch(undefined),
})

export type Preferences = z.output<typeof preferencesSchema>

export function parsePreferences(text: string): Preferences {
  const value = parseJson(text)
  checkVersion(value, 1)
  return validate(preferencesSchema, value)
}
