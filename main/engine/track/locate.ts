import { manifoldOf } from '../array/manifold'
import { offsetRemover } from '../array/offsets'
import type { Station } from '../array/station'
import { centreOf, type Windows } from '../core/windows'
import { presenceOf } from '../detect/follow/presence'
import { type Bearing, isDoubtful } from '../estimate/bearing'
import type { Estimator, EstimatorOptions, Measurement } from '../estimate/estimator'
import { calibrationError } from './calibration-error'
import { createDeadElementFilter } from './dead-elements'
import { allowForHarmonics, hasImage } from './folding'
import { createLagAllowance } from './lag'
import { createNumbering } from './numbering'
import { type TrackRow, toRow } from './row'
import { smoothBearings, smoothPhases } from './smoothing/smooth'

export interface Locating {
  station: Station
  estimator: Estimator
  options: EstimatorOptions
  windows: Windows
  sampleRateHz: number
}

export const hasSignal = ({ lines, crossSpectra }: Measurement): boolean => lines.length > 0 || !!crossSpectra

/** From measurements to rows. This is all that a change of delays or positions repeats. */
export function createLocator(
  { station, estimator, options, windows, sampleRateHz }: Locating,
  manifold = manifoldOf(station),
) {
  const removeOffsets = offsetRemover(station)
  const widen = calibrationError(station)
  const number = createNumbering(options.sources, windows.windowS)
  const withoutDead = createDeadElementFilter(estimator.kind === 'tone' ? 0 : station.elements.length)
  const allowForLag = createLagAllowance(windows.windowS)
  const { receiver } = station
  const { localOscillatorHz } = receiver

  const markImage = (measurement: Measurement): Measurement =>
    measurement.lines.some(({ audioHz }) => hasImage(receiver, sampleRateHz, audioHz))
      ? { ...measurement, flags: [...measurement.flags, 'image'] }
      : measurement

  const withSystematics = (bearing: Bearing, flags: Measurement['flags']): Bearing =>
    flags.includes('clipped') && estimator.kind !== 'wideband' && !bearing.azimuthOnly
      ? allowForHarmonics(widen(bearing), receiver, sampleRateHz, windows.windowS)
      : widen(bearing)

  const bearingsOf = (measurement: Measurement): (Bearing | undefined)[] =>
    number(hasSignal(measurement) ? estimator.locate(withoutDead(removeOffsets(measurement)), manifold, options) : [])

  const rowsOf = (bearings: (Bearing | undefined)[], { flags }: Measurement, index: number): TrackRow[] =>
    bearings.map((bearing, slot) =>
      toRow(bearing && withSystematics(allowForLag(bearing, centreOf(windows, index)), flags), {
        timeS: centreOf(windows, index),
        source: slot + 1,
        windowS: windows.windowS,
        localOscillatorHz,
        flags,
      }),
    )

  return {
    /** One window on its own. Call it in time order. */
    locate: (measurement: Measurement, index: number): TrackRow[] =>
      rowsOf(bearingsOf(measurement), markImage(measurement), index),

    /** All windows together. A doubtful one keeps its own bearing and takes no part. */
    smooth(measured: Measurement[], frameS: number): TrackRow[] {
      const measurements = measured.map(markImage)
      const isSound = measurements.map(({ flags }) => !isDoubtful(flags))
      if (estimator.kind === 'phases') {
        const present = presenceOf(
          measurements.map(({ lines }) => lines[0]),
          windows,
          frameS,
        )
        const lines = measurements.map((measurement, i) =>
          present[i] && isSound[i] ? removeOffsets(measurement).lines[0] : undefined,
        )
        return smoothPhases(lines, manifold, windows).flatMap((bearing, i) =>
          rowsOf(present[i] && !isSound[i] ? bearingsOf(measurements[i]) : [bearing], measurements[i], i),
        )
      }
      const found = measurements.map(bearingsOf)
      const tracks = Array.from({ length: options.sources }, (_, slot) =>
        smoothBearings(
          found.map((bearings, i) => (isSound[i] ? bearings[slot] : undefined)),
          windows,
        ),
      )
      return found.flatMap((own, i) =>
        rowsOf(
          own.map((bearing, slot) => tracks[slot][i] ?? bearing),
          measurements[i],
          i,
        ),
      )
    },
  }
}
