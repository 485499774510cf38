import type { Station } from '../../engine/array/station'
import { parseJson } from '../text'
import { checkVersion, validate } from '../validate'
import { STATION_KEYS, stationSchema } from './schema'

export function toStation(value: unknown): Station {
  checkVersion(value, 1)
  return validate(stationSchema, value, STATION_KEYS)
}

export const parseStation = (text: string): Station => toStation(parseJson(text))

export const formatStation = (station: Station): string => `${JSON.stringify(station, null, 2)}\n`
