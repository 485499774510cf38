import * as z from 'zod'
import { CALIBRATION_METHODS, type CalibrationRecord } from '../../engine/array/calibration-record'

const text = z.string().max(4096)
const number = z.number()
const optional = number.optional()
const feed = { channel: number, cableDelayNs: number, audioDelayUs: number, phaseOffsetDeg: number }

export const calibrationSchema: z.ZodType<CalibrationRecord> = z.strictObject({
  method: z.enum(CALIBRATION_METHODS),
  time: text,
  program: text,
  source: text.optional(),
  warnings: z.array(text),
  captures: z.array(
    z.strictObject({
      name: text,
      frames: number,
      startTime: text.optional(),
      refraction: optional,
      refractionSd: optional,
      clockErrorS: optional,
      clockErrorSdS: optional,
    }),
  ),
  frequencyHz: number,
  frequenciesHz: z.array(number).optional(),
  periodNs: number,
  windows: number,
  residualBeforeDeg: number,
  residualAfterDeg: number,
  reference: text,
  feeds: z.array(
    z.strictObject({
      name: text,
      ...feed,
      cableDelaySdNs: optional,
      audioDelaySdUs: optional,
      phaseSdDeg: optional,
      gainDb: optional,
    }),
  ),
  rotationDeg: number,
  rotationSdDeg: optional,
  positionsM: z.array(z.tuple([number, number, number])).optional(),
  log: z.strictObject({ errorBeforeDeg: number, errorAfterDeg: number, widestGapDeg: number }).optional(),
  receiverFeeds: z.array(z.strictObject(feed)).optional(),
  refreshed: text.optional(),
})
