import { calibrationLabel, unsolvedWarnings } from '../engine/array/calibration-record'
import { type Manifold, manifoldOf } from '../engine/array/manifold'
import { isRadio, type Station } from '../engine/array/station'
import { DiagnosticError, type Notice } from '../engine/core/diagnostics'
import { objectionTo } from '../engine/estimate'
import type { Estimator, EstimatorOptions } from '../engine/estimate/estimator'
import type { TrackShape } from '../formats/export/track-csv'
import type { Settings } from '../formats/settings'
import { tunedStation } from '../formats/station/tuning'
import { alignCapture } from './alignment'
import { compareWithStation, mistuned, startOf } from './analysis/provenance'
import type { OpenCapture } from './captures'
import { withSubject } from './files/explain'

export type SceneSettings = Pick<Settings, 'azimuthsDeg' | 'elevationsDeg' | 'startMs' | 'utcOffsetMin' | 'tunedHz'>

/** A capture and a station that have been fitted to each other: where a track and a survey both begin. */
export interface Scene {
  /** With whole samples of the audio delays taken out. The manifold has what is left of them. */
  capture: OpenCapture
  /** At the capture's tuning, with its delays whole. */
  station: Station
  manifold: Manifold
  /** Recorded at another frequency. */
  mistunedSpansS: [from: number, to: number][]
  shape: TrackShape
  notices: Notice[]
}

/** Refuses a station that suits neither the capture nor the estimator, and warns of what is assumed. */
export function sceneOf(
  stored: OpenCapture,
  given: Station,
  settings: SceneSettings,
  estimator: Estimator,
  options: EstimatorOptions,
): Scene {
  const { summary } = stored
  const station = tunedStation(summary, given, settings.tunedHz)
  const elsewhere = mistuned(stored, station)
  const { capture, station: aligned } = alignCapture(stored, station)
  const manifold = manifoldOf(aligned, settings)
  const objection = objectionTo(estimator, manifold, options)
  if (objection) throw new DiagnosticError(objection)
  const notices: Notice[] = [
    ...summary.warnings.map((text): Notice => ({ code: 'capture-file', text })),
    ...withSubject(summary.paths[0], () => compareWithStation(summary, given, settings)),
    ...elsewhere.warnings,
    ...unsolvedWarnings(station),
  ]
  const isLine = manifold.geometry().rank === 1 && !estimator.usesLoops
  if (isLine && !manifold.sector) notices.push({ code: 'cone-only', station: station.name })
  const shape = {
    startMs: startOf(summary, settings),
    isLine,
    hasOrbit: false,
    hasTraceVelocity: !isRadio(station),
    calibration: calibrationLabel(station),
  }
  return { capture, station, manifold, mistunedSpansS: elsewhere.spansS, shape, notices }
}
