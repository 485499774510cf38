import type * as z from 'zod'
import type { Windows } from '../../engine/core/windows'
import type { TrackRow } from '../../engine/track/row'
import type { Outcome } from '../../formats/batch'
import type { StudyRow } from '../../formats/laboratory'
import type { Context } from '../../library/analysis/measurements'
import type { Job } from '../../library/job'
import type { Access } from '../files/access'
import type { Memory } from '../memory'
import type { RecordingSession } from '../recording/session'

/** What a call reports before it ends. */
export interface Update {
  stage?: string
  fraction?: number
  /** Comes before the first rows. */
  windows?: Windows
  rows?: TrackRow[]
  outcomes?: Outcome[]
  results?: StudyRow[]
}

export interface Call extends Job {
  context: Required<Context>
  access: Access
  memory: Memory
  recording: RecordingSession
  /** Where the program keeps the captures that it simulates. */
  simulationsFolder: string
  update(update: Update): void
}

export interface Method<Schema extends z.ZodType = z.ZodType, Result = unknown> {
  params: Schema
  run(params: z.output<Schema>, call: Call): Result | Promise<Result>
}

/** Declares something the interface can ask for. Its parameters are validated before `run` sees them. */
export const method = <Schema extends z.ZodType, Result>(
  params: Schema,
  run: Method<Schema, Result>['run'],
): Method<Schema, Result> => ({ params, run })
