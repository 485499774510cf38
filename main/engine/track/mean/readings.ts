import { toRadians } from '../../core/angles'
import { FLAGS, type Flag } from '../../core/flags'
import type { Angles } from '../../core/vector'
import type { TrackRow } from '../row'

export interface Measured {
  deg: number
  sdDeg: number
}

/** What a mean needs of a row. */
export interface Reading {
  timeS: number
  /** The azimuth, or the angle from `axis` where a line of elements gives only a cone. */
  angle: Measured
  elevation?: Measured
  axis?: Angles
  /** From the error across the line of sight, which unlike an angle's does not depend on the angle measured. */
  weight: number
  /** Its error bar is for a fault that the next row shares. */
  isBiased: boolean
}

const BIASES: Flag[] = ['poor-fit', 'echo', 'noise-nearby', 'other-source', 'dead-channel']
/** Keeps a weight finite at the zenith, along a line's axis and in a capture with no noise. */
const LEAST_SD_DEG = 1e-6
const LEAST_FORESHORTENING = 0.1

function weightOf(sdDeg: number, foreshortening: number): number {
  return Math.max(LEAST_SD_DEG, sdDeg * Math.max(LEAST_FORESHORTENING, foreshortening)) ** -2
}

/** None unless the row is sure of its bearing, or of its cone. */
export function readingOf(row: TrackRow): Reading | undefined {
  const { timeS, status, flags, cone, azimuthDeg, azimuthSdDeg, elevationDeg, elevationSdDeg } = row
  const isBiased = flags.some((flag) => BIASES.includes(flag))
  if (status === 'ok' && azimuthDeg !== undefined && azimuthSdDeg !== undefined) {
    const hasElevation = elevationDeg !== undefined && elevationSdDeg !== undefined
    return {
      timeS,
      angle: { deg: azimuthDeg, sdDeg: azimuthSdDeg },
      elevation: hasElevation ? { deg: elevationDeg, sdDeg: elevationSdDeg } : undefined,
      weight: weightOf(azimuthSdDeg, Math.cos(toRadians(elevationDeg ?? 0))),
      isBiased,
    }
  }
  if (status !== 'ambiguous' || !cone || flags.some((flag) => flag !== 'cone' && FLAGS[flag].doubts)) return undefined
  const weight = weightOf(cone.angleSdDeg, Math.sin(toRadians(cone.angleDeg)))
  return { timeS, angle: { deg: cone.angleDeg, sdDeg: cone.angleSdDeg }, axis: cone.axis, weight, isBiased }
}
