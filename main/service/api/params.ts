import * as z from 'zod'
import { MOST_CHANNELS } from '../../formats/capture/layout'
import { settingsSchema } from '../../formats/settings'
import { stationSchema } from '../../formats/station/schema'
import { pathSchema } from '../../formats/workspace'
import { type Analysis, prepareAnalysis } from '../analysis/prepare'
import { type OpenCapture, openCapture } from '../captures'
import type { Call } from './method'

export const nothing = z.strictObject({})
export const onePath = z.strictObject({ path: pathSchema })
export const oneCapture = z.strictObject({ paths: z.array(pathSchema).min(1).max(MOST_CHANNELS) })
export const analysisSchema = oneCapture.extend({ station: stationSchema, settings: settingsSchema })

export type AnalysisRequest = z.output<typeof analysisSchema>

export const openAllowed = (paths: string[], { access }: Call): OpenCapture => openCapture(paths.map(access.check))

export const prepareAllowed = ({ paths, station, settings }: AnalysisRequest, call: Call): Analysis =>
  prepareAnalysis(openAllowed(paths, call), station, settings)
