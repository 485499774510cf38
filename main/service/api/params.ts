import * as z from 'zod'
import { channelsNeeded } from '../../engine/array/station'
import { MOST_CHANNELS } from '../../formats/capture/layout'
import { rawSchema } from '../../formats/capture/raw-format'
import { settingsSchema } from '../../formats/settings'
import { stationSchema } from '../../formats/station/schema'
import { pathSchema } from '../../formats/workspace'
import { type Analysis, prepareAnalysis } from '../../library/analysis/prepare'
import { type OpenCapture, type OpenOptions, openCapture } from '../../library/captures'
import type { Call } from './method'

export const nothing = z.strictObject({})
export const onePath = z.strictObject({ path: pathSchema })
/** The station, if given, decides whether several files are channels or consecutive parts. */
export const oneCapture = z.strictObject({
  paths: z.array(pathSchema).min(1).max(MOST_CHANNELS),
  station: stationSchema.optional(),
  raw: rawSchema.optional(),
})
export const analysisSchema = oneCapture.extend({ station: stationSchema, settings: settingsSchema })

export type AnalysisRequest = z.output<typeof analysisSchema>

/** On the desktop, picking a SigMF file allows the files that it names. In a served folder they too must lie inside. */
export const openAllowed = (
  { paths, station, raw }: z.output<typeof oneCapture>,
  { access }: Call,
  { prefersCalibration }: Pick<OpenOptions, 'prefersCalibration'> = {},
): OpenCapture =>
  openCapture(paths.map(access.check), {
    channelsNeeded: station && channelsNeeded(station),
    raw,
    prefersCalibration,
    check: access.root ? access.check : undefined,
  })

export const prepareAllowed = (request: AnalysisRequest, call: Call): Analysis =>
  prepareAnalysis(openAllowed(request, call), request.station, request.settings)
