import * as z from 'zod'
import { driftHistory } from '../../engine/calibrate/compare'
import { ARRIVALS, calibrationMs } from '../../formats/station/library-entry'
import { stationSchema } from '../../formats/station/schema'
import { method } from './method'
import { nothing } from './params'

const name = z.string().max(200)

export const LIBRARY_METHODS = {
  listStations: method(nothing, (_, { memory }) => memory.library.read()),

  keepStation: method(
    z.strictObject({ station: stationSchema, arrival: z.enum(ARRIVALS), before: stationSchema.optional() }),
    ({ station, arrival, before }, { memory }) => memory.library.keep(station, arrival, before),
  ),

  renameStation: method(z.strictObject({ name, to: name.trim().min(1) }), ({ name, to }, { memory }) =>
    memory.library.rename(name, to),
  ),

  removeStation: method(z.strictObject({ name, isRemoved: z.boolean() }), ({ name, isRemoved }, { memory }) =>
    memory.library.setRemoved(name, isRemoved),
  ),

  stationDrift: method(z.strictObject({ name }), ({ name }, { memory }) => {
    const entry = memory.library.read().entries.find(({ station }) => station.name === name)
    const calibrations = entry?.calibrations ?? []
    return { ...driftHistory(calibrations), timesMs: calibrations.map(calibrationMs) }
  }),
}
