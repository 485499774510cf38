import type { TrackRow } from '../../engine/track/row'
import { formatAzimuth, formatNumber } from '../number'
import { formatTime } from '../time'
import type { Column } from './csv'

/** What decides a track's columns, known before its first row. */
export interface TrackShape {
  startMs?: number
  /** The station is a straight line of elements. */
  isLine: boolean
  hasOrbit: boolean
  /** The waves are sound or ground waves. */
  hasTraceVelocity?: boolean
  /** The two rays are followed apart. */
  hasModes?: boolean
  /** Names the station's calibration, if it has one. */
  calibration?: string
}

const DECIMALS = 4
/** Never rounded to zero, which would claim certainty. */
const sd = (degrees: number | undefined): string =>
  formatNumber(degrees && Math.max(degrees, 10 ** -DECIMALS), DECIMALS)

export function trackColumns({
  startMs,
  isLine,
  hasOrbit,
  hasTraceVelocity,
  hasModes,
  calibration,
}: TrackShape): Column<TrackRow>[] {
  const columns: Column<TrackRow>[] = [
    ['time_s', (row) => formatNumber(row.timeS, 6)],
    ['utc', (row) => (startMs === undefined ? '' : formatTime(startMs + 1000 * row.timeS))],
    ['source', (row) => String(row.source)],
    ['status', (row) => row.status],
    ['azimuth_deg', (row) => formatAzimuth(row.azimuthDeg, DECIMALS)],
    ['elevation_deg', (row) => formatNumber(row.elevationDeg, DECIMALS)],
    ['azimuth_sd_deg', (row) => sd(row.azimuthSdDeg)],
    ['elevation_sd_deg', (row) => sd(row.elevationSdDeg)],
    ['frequency_hz', (row) => formatNumber(row.frequencyHz, 3)],
    ['cn0_dbhz', (row) => formatNumber(row.cn0DbHz, 2)],
    ['flags', (row) => row.flags.join(' ')],
  ]
  if (hasOrbit) {
    columns.push(
      ['predicted_azimuth_deg', (row) => formatAzimuth(row.predicted?.azimuthDeg, DECIMALS)],
      ['predicted_elevation_deg', (row) => formatNumber(row.predicted?.elevationDeg, DECIMALS)],
      ['predicted_frequency_hz', (row) => formatNumber(row.predicted?.frequencyHz, 3)],
      ['azimuth_residual_deg', (row) => formatNumber(row.residuals?.azimuthDeg, DECIMALS)],
      ['elevation_residual_deg', (row) => formatNumber(row.residuals?.elevationDeg, DECIMALS)],
      ['frequency_residual_hz', (row) => formatNumber(row.residuals?.frequencyHz, 3)],
    )
  }
  if (isLine) {
    columns.push(
      ['cone_angle_deg', (row) => formatNumber(row.cone?.angleDeg, DECIMALS)],
      ['cone_angle_sd_deg', (row) => sd(row.cone?.angleSdDeg)],
    )
  }
  if (calibration) columns.push(['calibration', () => calibration])
  if (hasTraceVelocity) {
    columns.push(
      ['trace_velocity_mps', (row) => formatNumber(row.traceVelocityMps, 2)],
      ['trace_velocity_sd_mps', (row) => formatNumber(row.traceVelocitySdMps, 2)],
    )
  }
  if (hasModes) {
    columns.push(
      ['mode', (row) => row.mode ?? ''],
      ['faraday_rotation_deg', (row) => formatNumber(row.faraday?.rotationDeg, 2)],
      ['faraday_run', (row) => String(row.faraday?.run ?? '')],
      ['faraday_rate_deg_per_s', (row) => formatNumber(row.faraday?.rateDegPerS, 3)],
      ['faraday_rate_sd_deg_per_s', (row) => sd(row.faraday?.rateSdDegPerS)],
    )
  }
  return columns
}
