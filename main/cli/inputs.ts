import { channelsNeeded, type Station } from '../engine/array/station'
import type { Settings } from '../formats/settings'
import { startOf } from '../library/analysis/provenance'
import { type OpenCapture, openCapture } from '../library/captures'
import { readOrbit } from '../library/orbits'
import { type AnalysisOptions, settingsFrom, stationFrom } from './analysis-options'
import { noteKeptCalibration } from './library-note'
import { type RawOptions, rawFrom } from './raw-options'

interface Inputs {
  capture: OpenCapture
  /** The one chosen, if any. */
  station?: Station
  settings: Settings
}

/** Reads what the arguments of a command on one capture name: the station, the capture and any orbit. */
export function inputsFrom(paths: string[], options: AnalysisOptions & RawOptions): Inputs {
  const station = stationFrom(options)
  const capture = openCapture(paths, { channelsNeeded: station && channelsNeeded(station), raw: rawFrom(options) })
  noteKeptCalibration(capture, station)
  const settings = settingsFrom(options)
  if (options.tle) settings.orbit = readOrbit(options.tle, options.satellite, startOf(capture.summary, settings))
  return { capture, station, settings }
}
