// The options that several of a script's calls share, and the checking of them all.
import * as z from 'zod'
import { UserError } from '../../engine/core/errors'
import type { OrbitElements } from '../../engine/sky/orbit'
import { settingsSchema } from '../../formats/settings'
import { parseTime } from '../../formats/time'
import { shown, validate } from '../../formats/validate'
import { withSubject } from '../files/explain'
import type { Job } from '../job'
import { readOrbit } from '../orbits'
import type * as Api from '../skybearing'
import { withCode } from './errors'

export const SETTINGS = settingsSchema.shape

export const range = z
  .tuple([z.number(), z.number()])
  .refine(([from, to]) => from < to, 'must give the smaller number first')
export const pathField = z.string().min(1)
/** `loadStation` checks it. */
export const stationField = z.unknown().optional()
export const timeField = z
  .union([z.string(), z.date()], 'must be a valid Date, or text such as "2015-03-27T08:06:04Z"')
  .optional()

export const JOB_FIELDS = {
  signal: z
    .custom<AbortSignal>(
      (value) => value instanceof AbortSignal,
      'must be an AbortSignal (the kind of signal to follow is signalKind)',
    )
    .optional(),
  onProgress: z
    .custom<Api.JobOptions['onProgress']>((value) => typeof value === 'function', 'must be a function')
    .optional(),
}

export const SURVEY_FIELDS = {
  ...JOB_FIELDS,
  station: stationField,
  azimuthsDeg: SETTINGS.azimuthsDeg,
  elevationsDeg: SETTINGS.elevationsDeg,
  keep: SETTINGS.keeps,
}

export const WINDOW_FIELDS = {
  signalKind: SETTINGS.signal,
  windowS: SETTINGS.windowS,
  bandHz: range.optional(),
  excludeS: z.array(range).max(10_000).default([]),
}

export const ORBIT_FIELDS = { orbit: pathField, satellite: z.string().optional() }

/** A checked copy. The fields must be the declared ones, and a misspelt one is refused, since it would do nothing. */
export const optionsReader =
  <Declared>() =>
  <Fields extends Record<keyof Declared, z.ZodType>>(fields: Fields) =>
  (options: unknown = {}) =>
    withCode('bad-option', () => {
      if (typeof options !== 'object' || !options || Array.isArray(options))
        throw new UserError(`The options must be an object, not ${shown(options)}.`)
      return validate(z.strictObject(fields), options, Object.keys(fields))
    })

export const jobOf = ({ signal, onProgress }: Api.JobOptions): Job => ({
  signal,
  progress: (stage, fraction) => onProgress?.({ stage, fraction }),
})

export const startMsOf = (time: string | Date | undefined): number | undefined =>
  typeof time === 'string'
    ? withCode('bad-option', () => withSubject('startTime', () => parseTime(time)))
    : time?.getTime()

export const windowSettings = ({
  signalKind,
  windowS,
  bandHz,
  excludeS,
}: z.output<z.ZodObject<typeof WINDOW_FIELDS>>) => ({
  signal: signalKind,
  windowS,
  band: bandHz,
  exclusions: excludeS,
})

export const orbitOf = ({ orbit, satellite }: Api.OrbitOptions, startMs: number | undefined): OrbitElements =>
  withCode('bad-orbit', () => readOrbit(orbit, satellite, startMs))
