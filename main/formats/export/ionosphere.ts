import type { Content, ContentPoint } from '../../engine/track/ionosphere/result'
import { formatNumber } from '../number'
import { formatTime } from '../time'
import { type Column, csvTable } from './csv'

export const CONTENT_FORMAT = 'skybearing-ionosphere'

/** A measurement, with what it was made from and what there is to say of it. */
export interface ContentDocument {
  program: string
  capture: { name: string; simulated?: boolean }
  station: string
  satellite: string
  carrierHz: number
  startMs: number
  content: Content
  /** The analysis's and the fit's. */
  warnings: string[]
  assumptions: string[]
}

/** The middle of the stretch that was fitted. */
export const passTimeOf = (startMs: number, { fromS, toS }: Content): string =>
  formatTime(startMs + 1000 * Math.round((fromS + toS) / 2))

/** Far finer than any deviation, and half the bytes. */
const DIGITS = 8

export function contentJson({ content, startMs, warnings, assumptions, ...source }: ContentDocument): string {
  const { tecu, tecuSd, warnings: coded, points, rays, ...fitted } = content
  const whole = {
    format: CONTENT_FORMAT,
    version: 1,
    tecu,
    tecuSd,
    passTime: passTimeOf(startMs, content),
    startTime: formatTime(startMs),
    ...source,
    ...fitted,
    flags: coded.map(({ code }) => code),
    warnings,
    assumptions,
    points,
  }
  const rounded = (_: string, value: unknown): unknown =>
    typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(DIGITS)) : value
  return `${JSON.stringify(whole, rounded, 2)}\n`
}

/** A row for each window. The content is on every row, so that the file stands alone. */
export function contentCsv({ content, startMs }: ContentDocument): string {
  const figure = (name: string, value: (point: ContentPoint) => number): Column<ContentPoint> => [
    name,
    (point) => formatNumber(value(point), 3),
  ]
  return csvTable(
    [
      figure('time_s', (point) => point.timeS),
      ['utc', (point) => formatTime(startMs + 1000 * point.timeS)],
      figure('satellite_elevation_deg', (point) => point.elevationDeg),
      figure('lift_deg', (point) => point.liftDeg),
      figure('fitted_lift_deg', (point) => point.fittedLiftDeg),
      figure('lift_residual_deg', (point) => point.liftDeg - point.fittedLiftDeg),
      figure('doppler_excess_hz', (point) => point.dopplerExcessHz),
      figure('fitted_doppler_excess_hz', (point) => point.fittedDopplerExcessHz),
      figure('doppler_residual_hz', (point) => point.dopplerExcessHz - point.fittedDopplerExcessHz),
      figure('sideways_residual_deg', (point) => point.sidewaysDeg),
      figure('tecu', () => content.tecu),
      figure('tecu_sd', () => content.tecuSd),
      ['flags', () => content.warnings.map(({ code }) => code).join(' ')],
    ],
    content.points,
  )
}
