import { calibrationLabel, unsolvedWarnings } from '../../engine/array/calibration-record'
import { manifoldOf } from '../../engine/array/manifold'
import { channelsOf, type Station } from '../../engine/array/station'
import { DiagnosticError, type Notice } from '../../engine/core/diagnostics'
import { planWindows, type Windows } from '../../engine/core/windows'
import { planFrames } from '../../engine/detect/follow/frames'
import { fastestDriftHzPerS } from '../../engine/detect/tone/drift'
import { estimatorById, objectionTo } from '../../engine/estimate'
import { type Band, planBaseband, searchBand } from '../../engine/signal/plan'
import type { Look } from '../../engine/sky/orbit'
import { staleWarnings, viewFrom } from '../../engine/sky/prediction'
import { foldingWarnings } from '../../engine/track/folding'
import type { Locating } from '../../engine/track/locate'
import type { TrackShape } from '../../formats/export/track-csv'
import type { Settings } from '../../formats/settings'
import type { OpenCapture } from '../captures'
import { withSubject } from '../files/explain'
import { withCapture } from '../files/read'
import { compareWithStation, startOf } from './provenance'
import type { SignalSource } from './signal'

/** An analysis whose parts have been checked against each other. */
export interface Analysis extends Locating {
  capture: OpenCapture
  settings: Settings
  source: SignalSource
  /** The stretches in which a tone is followed. */
  frames: Windows
  /** The satellite, if there is an orbit. */
  view?: (timeS: number) => Look
  shape: TrackShape
  /** These two grow as it runs. The time is the estimator's own on all threads, without reading or filtering. */
  notices: Notice[]
  workMs: number
}

const FEWEST_WINDOW_SAMPLES = 16
const MOST_WINDOW_VALUES = 2 ** 23

function checkWindow({ plan }: SignalSource, windowS: number): void {
  const samples = windowS * plan.rateHz
  if (samples < FEWEST_WINDOW_SAMPLES) {
    throw new DiagnosticError({ code: 'window-too-short', windowS, leastS: FEWEST_WINDOW_SAMPLES / plan.rateHz })
  }
  if (samples * Math.max(4, plan.channels.length) > MOST_WINDOW_VALUES) {
    throw new DiagnosticError({ code: 'window-too-long', windowS })
  }
}

function narrowed(widest: Band, wanted: Band = widest): Band {
  const band: Band = [Math.max(widest[0], wanted[0]), Math.min(widest[1], wanted[1])]
  if (band[0] < band[1]) return band
  throw new DiagnosticError({ code: 'band-outside-station', lowHz: widest[0], highHz: widest[1] })
}

/** Refuses here, before any output, whatever could not be analysed. */
export function prepareAnalysis(capture: OpenCapture, station: Station, settings: Settings): Analysis {
  const estimator = estimatorById(settings.estimator)
  const manifold = manifoldOf(station)
  const options = { sources: settings.sources, weighting: settings.weighting }
  const objection = objectionTo(estimator, manifold, options)
  if (objection) throw new DiagnosticError(objection)
  const { layout, summary } = capture
  const notices: Notice[] = [
    ...summary.warnings.map((text): Notice => ({ code: 'capture-file', text })),
    ...withSubject(summary.paths[0], () => compareWithStation(summary, station, settings)),
    ...unsolvedWarnings(station),
    ...(estimator.kind === 'wideband' ? [] : foldingWarnings(station.receiver, layout.sampleRateHz)),
  ]
  const { orbit } = settings
  const startMs = startOf(summary, settings)
  const view = orbit && viewFrom(station, orbit, startMs)
  if (orbit && startMs !== undefined) notices.push(...staleWarnings(orbit, startMs))
  const isLine = manifold.geometry().rank === 1 && estimator.kind !== 'tone'
  if (isLine) notices.push({ code: 'cone-only', station: station.name })
  return withSubject(summary.paths.join(', '), () =>
    withCapture(layout, (samples) => {
      const plan = planBaseband(samples, station.receiver, channelsOf(station), settings.windowS)
      const band = narrowed(searchBand(station.receiver, layout.sampleRateHz), settings.band)
      const source = { layout, plan, band, fastestDriftHzPerS: fastestDriftHzPerS(station.receiver.carrierHz) }
      const windows = planWindows(samples, settings.windowS, settings.hopS ?? settings.windowS)
      checkWindow(source, settings.windowS)
      const frames = planFrames(summary.durationS, band, source.fastestDriftHzPerS)
      const shape = { startMs, isLine, hasOrbit: !!view, calibration: calibrationLabel(station) }
      return {
        capture,
        station,
        settings,
        estimator,
        options,
        source,
        windows,
        sampleRateHz: layout.sampleRateHz,
        frames,
        view,
        shape,
        notices,
        workMs: 0,
      }
    }),
  )
}
