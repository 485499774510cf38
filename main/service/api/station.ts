import * as z from 'zod'
import { cableDelayNs } from '../../engine/array/cables'
import { compareCalibrations } from '../../engine/calibrate/compare'
import { reviewGeometry } from '../../engine/estimate/review'
import { settingsSchema } from '../../formats/settings'
import { likenessOf } from '../../formats/station/fit'
import { stationSchema } from '../../formats/station/schema'
import { formatStation } from '../../formats/station/station-file'
import { calibrateFrom, referenceSchema } from '../../library/calibration/calibrate'
import { requireExtension, writeAtomically } from '../../library/files/write'
import { loadAntennas, parseAntennas, readStation } from '../../library/stations'
import { wordNotices } from '../../wording'
import { offersFor } from '../station-offers'
import { method } from './method'
import { oneCapture, onePath, openAllowed } from './params'

const oneStation = z.strictObject({ station: stationSchema })

export const STATION_METHODS = {
  readStation: method(onePath, ({ path }, { access }) => readStation(access.check(path))),

  /** On the desktop, picking a capture allows a look at the station.json beside it. */
  offerStations: method(oneCapture, (request, call) =>
    offersFor(openAllowed(request, call).summary, call.memory, call.access.root ? call.access.allows : undefined),
  ),

  /** For captures like this one. Without a station, forgets the choice. */
  rememberChoice: method(oneCapture, ({ paths, raw, station }, call) =>
    call.memory.setChoice(likenessOf(openAllowed({ paths, raw }, call).summary), station),
  ),

  saveStation: method(onePath.extend(oneStation.shape), ({ path, station }, { access }) => {
    requireExtension(path, ['json'])
    return writeAtomically(access.check(path), formatStation(station))
  }),

  readAntennas: method(
    onePath.extend(oneStation.shape),
    async ({ path, station }, { access }) => (await loadAntennas(access.check(path), station)).station,
  ),

  /** The same, with how the table was understood. */
  previewAntennas: method(onePath.extend(oneStation.shape), ({ path, station }, { access }) =>
    loadAntennas(access.check(path), station),
  ),

  parseAntennas: method(oneStation.extend({ text: z.string() }), ({ text, station }) => parseAntennas(text, station)),

  reviewStation: method(oneStation, ({ station }, { context }) => {
    const review = reviewGeometry(station)
    return { ...review, warnings: wordNotices(review.warnings, context.door).warnings }
  }),

  cableDelay: method(
    z.strictObject({ lengthM: z.number().min(0), velocityFactor: z.number().min(0.1).max(1) }),
    (cable) => cableDelayNs(cable.lengthM, cable.velocityFactor),
  ),

  calibrate: method(
    oneStation.extend({
      takes: z
        .array(oneCapture.extend({ settings: settingsSchema }))
        .min(1)
        .max(50),
      reference: referenceSchema,
    }),
    ({ takes, station, reference }, call) => {
      const opened = takes.map(({ paths, raw, settings }) => ({
        capture: openAllowed({ paths, raw, station }, call, { prefersCalibration: reference.kind === 'splitter' }),
        settings,
      }))
      return calibrateFrom(opened, station, reference, call.context, call)
    },
  ),

  compareCalibrations: method(z.strictObject({ before: stationSchema, after: stationSchema }), ({ before, after }) =>
    compareCalibrations(before, after),
  ),
}
