import { calibrationTime } from '../engine/array/calibration-basis'
import type { Station } from '../engine/array/station'
import { nearestCalibration } from '../formats/station/library-entry'
import type { OpenCapture } from '../library/captures'
import { dataFolder } from '../library/data-folder'
import { createLibrary } from '../library/station-library'
import { note } from './terminal'

const quoted = (text: string): string =>
  /^[\w .:@-]*$/.test(text) ? `"${text}"` : `'${text.replaceAll("'", "'\\''")}'`

/** Tells of a calibration in the library for the uncalibrated station that a capture carries. */
export function noteKeptCalibration({ summary: { metadata } }: OpenCapture, chosen: Station | undefined): void {
  if (chosen || !metadata.station || metadata.station.calibration) return
  let solved: Station | undefined
  try {
    const { entries } = createLibrary(dataFolder()).read()
    solved = nearestCalibration(entries, metadata.station, metadata.start?.ms ?? Date.now())
  } catch {
    // The analysis does not need the library. `station list` says what is wrong with it.
  }
  if (!solved) return
  const time = calibrationTime(solved)
  const isTurned = solved.rotationDeg !== metadata.station.rotationDeg
  const turn = isTurned
    ? ` Its rotation is ${solved.rotationDeg}°, and the capture's is ${metadata.station.rotationDeg}°.`
    : ''
  note(
    `The station in this capture is not calibrated, but your library has a calibration of it from ${time.slice(0, 10)}. ` +
      `To use it, add --station ${quoted(`${solved.name}@${time}`)}.${turn}`,
  )
}
