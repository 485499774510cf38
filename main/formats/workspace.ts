import * as z from 'zod'
import { MOST_CHANNELS } from './capture/layout'
import { rawSchema } from './capture/raw-format'
import { settingsSchema } from './settings'
import { STATION_KEYS, stationSchema } from './station/schema'
import { parseJson } from './text'
import { checkVersion, validate } from './validate'

export const WORKSPACE_EXTENSION = 'skybearing'

export const pathSchema = z
  .string()
  .min(1)
  .max(4096)
  .regex(/^[^\0]*$/)

const contents = {
  /** How the capture's samples are stored, if it has no header. */
  raw: rawSchema.optional(),
  station: stationSchema,
  /** The station is only a stand-in. A release that lacks this key refuses the file, rather than show its bearings. */
  isStationUnchosen: z.literal(true).optional(),
  /** With the orbit, the band and the exclusions. */
  settings: settingsSchema,
  /** Other estimators drawn beside the chosen one. */
  overlays: z.array(z.string().max(100)).max(20),
  notes: z.array(z.strictObject({ timeS: z.number(), text: z.string().max(10_000) })).max(10_000),
}

/** What the interface works on. */
export const workspaceSchema = z.strictObject({ paths: z.array(pathSchema).max(MOST_CHANNELS), ...contents })

export type Workspace = z.output<typeof workspaceSchema>

const fileSchema = z.strictObject({
  version: z.literal(1),
  /** The files of one capture, relative to the workspace, with forward slashes. Their sizes identify them if moved. */
  captures: z.array(z.strictObject({ path: pathSchema, bytes: z.number().optional() })).max(MOST_CHANNELS),
  ...contents,
  /** In a draft: the workspace file that it is a change of. */
  draftOf: pathSchema.optional(),
})

export type WorkspaceFile = z.output<typeof fileSchema>

export function parseWorkspace(text: string): WorkspaceFile {
  const value = parseJson(text)
  checkVersion(value, 1)
  return validate(fileSchema, value, STATION_KEYS)
}

export const formatWorkspace = (file: WorkspaceFile): string => `${JSON.stringify(file, null, 2)}\n`
