import type { Station } from '../../engine/array/station'
import { UserError } from '../../engine/core/errors'
import { parseJson } from '../text'
import { checkVersion, validate } from '../validate'
import { STATION_KEYS, stationSchema } from './schema'

export function toStation(value: unknown): Station {
  checkVersion(value, 1)
  return validate(stationSchema, value, STATION_KEYS)
}

export function parseStation(text: string): Station {
  const value = parseJson(text)
  if (!['elements', 'receiver'].some((key) => key in Object(value))) {
    throw new UserError('this is not a station file, which has a "receiver" and "elements".')
  }
  return toStation(value)
}

export const formatStation = (station: Station): string => `${JSON.stringify(station, null, 2)}\n`
