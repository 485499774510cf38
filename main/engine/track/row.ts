import type { Mode } from '../array/manifold'
import { clamp, toDegrees, wrap } from '../core/angles'
import type { NullOutcome } from '../core/diagnostics'
import type { Flag } from '../core/flags'
import { type Angles, dot, quadratic, scale, subtract, toAngles } from '../core/vector'
import { type Bearing, isDoubtful } from '../estimate/bearing'
import { acosSd, angleSds } from '../estimate/uncertainty'
import type { Prediction, Residuals } from '../sky/prediction'
import type { Faraday } from './faraday'

export type Status = 'ok' | 'no-signal' | 'ambiguous' | 'excluded'

/** All that a line of elements can tell: the angle between the source and that line. */
export interface Cone {
  /** Points from the line's first element toward its last. */
  axis: Angles
  angleDeg: number
  angleSdDeg: number
}

/** What was taken out of a window, or allowed for in it. */
export interface RowClutter {
  blankedShare?: number
  mainsHz?: number
  /** `from` is empty where no plane wave fits it, as when it is conducted or very near. */
  localNoise?: { outcome: NullOutcome; overDb: number; from: Angles[] }
}

/** One source in one window. What is unknown is absent. */
export interface TrackRow {
  /** The window's centre, from the start of the capture. */
  timeS: number
  /** From 1. */
  source: number
  status: Status
  azimuthDeg?: number
  elevationDeg?: number
  azimuthSdDeg?: number
  elevationSdDeg?: number
  /** At radio frequency. */
  frequencyHz?: number
  cn0DbHz?: number
  /** For sound and ground waves: how fast the wavefronts sweep along the ground. */
  traceVelocityMps?: number
  traceVelocitySdMps?: number
  flags: Flag[]
  /** Other directions that fit about as well. */
  rivals?: Angles[]
  cone?: Cone
  /** Where the two rays are followed apart. Both rows of a window have the same rotation. */
  mode?: Mode
  faraday?: Faraday
  /** On the first row of a window. */
  clutter?: RowClutter
  predicted?: Prediction
  residuals?: Residuals
}

/** Beyond this standard deviation in direction cosines, a bearing could be anywhere in a quarter of the sky. */
const USELESS_SD = 0.25
/** More would only clutter a plot. */
const MOST_RIVALS = 12

function coneOf({ geometry, direction, information }: Bearing): Cone {
  const leads = geometry.leadsS.filter((_, i) => geometry.active[i])
  const forward = dot(subtract(leads[leads.length - 1], leads[0]), geometry.axes[0]) >= 0
  const axis = scale(geometry.axes[0], forward ? 1 : -1)
  const cosine = clamp(dot(axis, direction), -1, 1)
  return {
    axis: toAngles(axis),
    angleDeg: toDegrees(Math.acos(cosine)),
    angleSdDeg: toDegrees(acosSd(cosine, quadratic(information, axis) ** -0.5)),
  }
}

/** The angles, with deviations that span the rivals too, in proportion to their odds. */
function addAngles(row: TrackRow, bearing: Bearing, waveSpeedMps?: number): void {
  const { azimuthDeg, elevationDeg } = toAngles(bearing.direction)
  const { azimuthSdDeg, elevationSdDeg, cosineSd, horizontalSd } = angleSds(bearing.direction, bearing.information)
  if (cosineSd > USELESS_SD) row.flags.push('imprecise')
  const rivals = bearing.rivals.map((rival) => toAngles(rival.direction))
  const totalOdds = bearing.rivals.reduce((total, { odds }) => total + odds, 1)
  const widen = (sd: number, gap: (rival: Angles) => number): number =>
    Math.sqrt(
      rivals.reduce((total, rival, i) => total + (bearing.rivals[i].odds / totalOdds) * gap(rival) ** 2, sd ** 2),
    )
  row.azimuthDeg = azimuthDeg
  row.elevationDeg = elevationDeg
  row.azimuthSdDeg = widen(azimuthSdDeg, (rival) => wrap(rival.azimuthDeg - azimuthDeg, 360))
  row.elevationSdDeg = widen(elevationSdDeg, (rival) => rival.elevationDeg - elevationDeg)
  if (bearing.azimuthOnly) row.elevationDeg = row.elevationSdDeg = undefined
  const horizontal = bearing.reach ?? Math.hypot(bearing.direction[0], bearing.direction[1])
  // From overhead it is infinite, and a line of elements does not measure it.
  if (waveSpeedMps && horizontal > 2 * horizontalSd && bearing.geometry.rank > 1 && !bearing.azimuthOnly) {
    row.traceVelocityMps = waveSpeedMps / horizontal
    row.traceVelocitySdMps = (waveSpeedMps * horizontalSd) / horizontal ** 2
  }
  if (rivals.length > 0) row.rivals = rivals.slice(0, MOST_RIVALS)
}

export interface RowContext {
  timeS: number
  source: number
  windowS: number
  localOscillatorHz: number
  /** Where a trace velocity is wanted. */
  waveSpeedMps?: number
  /** Cautions about the window as a whole. */
  flags: Flag[]
}

export function toRow(bearing: Bearing | undefined, context: RowContext): TrackRow {
  const { timeS, source } = context
  if (!bearing) return { timeS, source, status: 'no-signal', flags: [...context.flags] }
  const row: TrackRow = {
    timeS,
    source,
    status: 'ok',
    frequencyHz: context.localOscillatorHz + bearing.audioHz,
    flags: [...context.flags, ...bearing.flags],
  }
  if (bearing.snr > 0) row.cn0DbHz = 10 * Math.log10(bearing.snr / context.windowS)
  if (bearing.flags.includes('imprecise')) row.status = 'ambiguous'
  else {
    if (bearing.geometry.rank === 1) row.cone = coneOf(bearing)
    if (!bearing.flags.includes('cone')) addAngles(row, bearing, context.waveSpeedMps)
  }
  if (isDoubtful(row.flags)) row.status = 'ambiguous'
  // Phases that mean nothing have no error bar.
  if (row.flags.includes('miscounted') || row.flags.includes('no-plane-wave') || row.flags.includes('off-peak')) {
    row.azimuthSdDeg = row.elevationSdDeg = row.traceVelocitySdMps = undefined
  }
  return row
}

/** Sets a prediction beside a finished row. Nothing flows back into the measurement. */
export function addPrediction(row: TrackRow, predicted: Prediction): TrackRow {
  const minus = (measured: number | undefined, expected: number) =>
    measured === undefined ? undefined : measured - expected
  const azimuthDeg = minus(row.azimuthDeg, predicted.azimuthDeg)
  row.predicted = predicted
  row.residuals = {
    azimuthDeg: azimuthDeg && wrap(azimuthDeg, 360),
    elevationDeg: minus(row.elevationDeg, predicted.elevationDeg),
    frequencyHz: minus(row.frequencyHz, predicted.frequencyHz),
  }
  return row
}
