import type { TrackRow } from '../main/engine/track/row'
import type { Range } from './axis'
import { isPinned, type SectorLimits } from './sector'

/** Something in a track's rows that can be plotted against time. */
export interface Quantity {
  label: string
  /** For a chart too low for the label. */
  shortLabel: string
  value(row: TrackRow): number | undefined
  sd?(row: TrackRow): number | undefined
  /** What it should be, drawn dashed. */
  expected?(row: TrackRow): number | undefined
  /** The narrowest range worth showing, and the widest possible. */
  least: number
  limits?: Range
  isAzimuth?: boolean
  /** True of the row even when its direction is in doubt. */
  isCertain?: boolean
  /** Has no upper bound, so that its highest few values must not set the scale. */
  isLongTailed?: boolean
}

const aboveHorizon = ({ predicted }: TrackRow) => (predicted && predicted.elevationDeg >= 0 ? predicted : undefined)

export const QUANTITIES = {
  azimuth: {
    label: 'Azimuth (°)',
    shortLabel: 'Az (°)',
    value: (row) => row.azimuthDeg,
    sd: (row) => row.azimuthSdDeg,
    expected: (row) => aboveHorizon(row)?.azimuthDeg,
    least: 0.2,
    limits: [0, 360],
    isAzimuth: true,
  },
  elevation: {
    label: 'Elevation (°)',
    shortLabel: 'El (°)',
    value: (row) => row.elevationDeg,
    sd: (row) => row.elevationSdDeg,
    expected: (row) => aboveHorizon(row)?.elevationDeg,
    least: 0.2,
    limits: [-90, 90],
  },
  cone: {
    label: 'Cone angle (°)',
    shortLabel: 'Cone (°)',
    value: (row) => row.cone?.angleDeg,
    sd: (row) => row.cone?.angleSdDeg,
    least: 0.2,
    limits: [0, 180],
    isCertain: true,
  },
  azimuthResidual: {
    label: 'Az − orbit (°)',
    shortLabel: 'ΔAz (°)',
    value: (row) => row.residuals?.azimuthDeg,
    sd: (row) => row.azimuthSdDeg,
    expected: () => 0,
    least: 0.2,
  },
  elevationResidual: {
    label: 'El − orbit (°)',
    shortLabel: 'ΔEl (°)',
    value: (row) => row.residuals?.elevationDeg,
    sd: (row) => row.elevationSdDeg,
    expected: () => 0,
    least: 0.2,
  },
  traceVelocity: {
    label: 'Trace vel. (m/s)',
    shortLabel: 'Vel. (m/s)',
    value: (row) => row.traceVelocityMps,
    sd: (row) => row.traceVelocitySdMps,
    least: 2,
    limits: [0, Number.POSITIVE_INFINITY],
    isLongTailed: true,
  },
  cn0: { label: 'C/N0 (dB-Hz)', shortLabel: 'C/N0', value: (row) => row.cn0DbHz, least: 6, isCertain: true },
} satisfies Record<string, Quantity>

export type QuantityName = keyof typeof QUANTITIES

/** The angles that a track has. A line of elements gives a cone, which a sector may narrow to a bearing. */
export function quantitiesFor(
  { rows, isLine }: { rows: TrackRow[]; isLine?: boolean },
  limits: SectorLimits,
  withResiduals: boolean,
): QuantityName[] {
  const angles: QuantityName[] = isPinned(limits.elevationsDeg) ? ['azimuth'] : ['azimuth', 'elevation']
  if (withResiduals) angles.push('azimuthResidual', 'elevationResidual')
  if (!isLine) return angles
  if (!rows.some((row) => row.azimuthDeg !== undefined)) return ['cone']
  return rows.some((row) => row.cone && row.azimuthDeg === undefined) ? [...angles, 'cone'] : angles
}
