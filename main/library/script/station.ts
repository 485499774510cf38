import type { Station } from '../../engine/array/station'
import { UserError } from '../../engine/core/errors'
import { toStation } from '../../formats/station/station-file'
import { shown } from '../../formats/validate'
import { withSubject } from '../files/explain'
import type * as Api from '../skybearing'
import { findStation } from '../stations'
import { withCode } from './errors'

export const loadStation = ((source: unknown): Station =>
  withCode('bad-station', () => {
    if (typeof source === 'string') return findStation(source)
    if (typeof source !== 'object' || !source || Array.isArray(source))
      throw new UserError(`A station is a preset's name, a file's path or an object, not ${shown(source)}.`)
    return withSubject('The station', () => toStation({ version: 1, ...source }))
  })) satisfies typeof Api.loadStation
