// The engine's rows as a script gets them: flat, and named as the command line's columns are.
import type { TrackRow } from '../../engine/track/row'
import type { SurveyRow } from '../../engine/track/survey/row'
import { onAirS } from '../../engine/track/survey/splatter'
import { utcOf } from '../../formats/export/document'
import type { TrackShape } from '../../formats/export/track-csv'
import type * as Api from '../skybearing'

type Shape = Pick<TrackShape, 'startMs' | 'calibration'>

const known = <Row extends object>(row: Row): Row =>
  Object.fromEntries(Object.entries(row).filter(([, value]) => value !== undefined)) as Row

const bearingOf = (row: TrackRow | SurveyRow, timeS: number, shape: Shape): Api.Bearing => ({
  utc: utcOf(shape, timeS),
  status: row.status,
  azimuthDeg: row.azimuthDeg,
  elevationDeg: row.elevationDeg,
  azimuthSdDeg: row.azimuthSdDeg,
  elevationSdDeg: row.elevationSdDeg,
  frequencyHz: row.frequencyHz,
  cn0DbHz: row.cn0DbHz,
  flags: [...row.flags],
  coneAngleDeg: row.cone?.angleDeg,
  coneAngleSdDeg: row.cone?.angleSdDeg,
  calibration: shape.calibration,
  traceVelocityMps: row.traceVelocityMps,
  traceVelocitySdMps: row.traceVelocitySdMps,
})

export const trackRowOf = (row: TrackRow, shape: Shape): Api.TrackRow =>
  known({
    timeS: row.timeS,
    source: row.source,
    ...bearingOf(row, row.timeS, shape),
    predictedAzimuthDeg: row.predicted?.azimuthDeg,
    predictedElevationDeg: row.predicted?.elevationDeg,
    predictedFrequencyHz: row.predicted?.frequencyHz,
    azimuthResidualDeg: row.residuals?.azimuthDeg,
    elevationResidualDeg: row.residuals?.elevationDeg,
    frequencyResidualHz: row.residuals?.frequencyHz,
    mode: row.mode,
    faradayRotationDeg: row.faraday?.rotationDeg,
    faradayRun: row.faraday?.run,
    faradayRateDegPerS: row.faraday?.rateDegPerS,
    faradayRateSdDegPerS: row.faraday?.rateSdDegPerS,
  })

export const surveyRowOf = (row: SurveyRow, shape: Shape): Api.SurveyRow =>
  known({
    signal: row.signal,
    startS: row.startS,
    endS: row.endS,
    bandwidthHz: row.band[1] - row.band[0],
    audioLowHz: row.band[0],
    audioHighHz: row.band[1],
    onS: onAirS(row),
    ...bearingOf(row, row.startS, shape),
  })
