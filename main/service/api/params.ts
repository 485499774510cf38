import * as z from 'zod'
import { MOST_CHANNELS } from '../../formats/capture/layout'
import { stationSchema } from '../../formats/station/schema'
import { type Analysis, prepareAnalysis } from '../analysis/prepare'
import { settingsSchema } from '../analysis/settings'
import { type OpenCapture, openCapture } from '../captures'
import type { Call } from './method'

export const pathSchema = z
  .string()
  .min(1)
  .max(4096)
  .regex(/^[^\0]*$/)
export const capturePathsSchema = z.array(pathSchema).min(1).max(MOST_CHANNELS)

export const analysisSchema = z.strictObject({
  paths: capturePathsSchema,
  station: stationSchema,
  settings: settingsSchema,
})

export type AnalysisRequest = z.output<typeof analysisSchema>

export const openAllowed = (paths: string[], { access }: Call): OpenCapture => openCapture(paths.map(access.check))

export const prepareAllowed = ({ paths, station, settings }: AnalysisRequest, call: Call): Analysis =>
  prepareAnalysis(openAllowed(paths, call), station, settings)
