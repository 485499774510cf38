import type * as z from 'zod'
import { BEAM_METHODS } from './beam'
import { DIRECTION_LOG_METHODS } from './direction-log'
import { EXPORT_METHODS } from './exports'
import { FILE_METHODS } from './files'
import { IONOSPHERE_METHODS } from './ionosphere'
import { LABORATORY_METHODS } from './laboratory'
import { LIBRARY_METHODS } from './library'
import { PROGRAM_METHODS } from './program'
import { RECORDING_METHODS } from './recording'
import { REPLAY_METHODS } from './replay'
import { STATION_METHODS } from './station'
import { SURVEY_METHODS } from './survey'

/** Everything the interface can ask for. Both transports, and the renderer's types, derive from this. */
export const API = {
  ...PROGRAM_METHODS,
  ...FILE_METHODS,
  ...REPLAY_METHODS,
  ...SURVEY_METHODS,
  ...IONOSPHERE_METHODS,
  ...BEAM_METHODS,
  ...STATION_METHODS,
  ...LIBRARY_METHODS,
  ...DIRECTION_LOG_METHODS,
  ...RECORDING_METHODS,
  ...EXPORT_METHODS,
  ...LABORATORY_METHODS,
}

export type MethodName = keyof typeof API
export type Params<Name extends MethodName> = z.output<(typeof API)[Name]['params']>
export type Result<Name extends MethodName> = Awaited<ReturnType<(typeof API)[Name]['run']>>
