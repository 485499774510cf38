import { apertureOf } from '../array/geometry'
import { offsetRemover } from '../array/offsets'
import type { Station } from '../array/station'
import type { Estimator, Measurement } from '../estimators/estimator'
import { type TrackRow, toRow } from './row'
import { centreOf, type Windows } from './windows'

/** Turns a window's measurement into its rows. This is all that a change of delays or positions repeats. */
export function createLocator(station: Station, estimator: Estimator, windows: Windows) {
  const aperture = apertureOf(station)
  const removeOffsets = offsetRemover(station)
  const { localOscillatorHz } = station.receiver
  return (measurement: Measurement, index: number): TrackRow[] => {
    const lines = measurement.lines.map((line) => ({ ...line, phasors: removeOffsets(line.phasors, line.audioHz) }))
    const [bearing] = lines.length > 0 ? estimator.locate({ ...measurement, lines }, aperture) : []
    const { flags } = measurement
    return [
      toRow(bearing, {
        timeS: centreOf(windows, index),
        source: 1,
        windowS: windows.windowS,
        localOscillatorHz,
        flags,
      }),
    ]
  }
}
