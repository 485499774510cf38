import { calibrationLabel, unsolvedWarnings } from '../../engine/array/calibration-record'
import { manifoldOf } from '../../engine/array/manifold'
import { isRadio, type Station } from '../../engine/array/station'
import { DiagnosticError, type Notice } from '../../engine/core/diagnostics'
import { memoize } from '../../engine/core/memoize'
import type { Windows } from '../../engine/core/windows'
import { planFrames } from '../../engine/detect/follow/frames'
import { type Scouting, scout } from '../../engine/detect/scout'
import { estimatorById, objectionTo } from '../../engine/estimate'
import type { Look } from '../../engine/sky/orbit'
import { staleWarnings, viewFrom } from '../../engine/sky/prediction'
import { foldingWarnings } from '../../engine/track/folding'
import { planTrack, type TrackPlan, type TrackRequest } from '../../engine/track/plan'
import type { TrackShape } from '../../formats/export/track-csv'
import type { Settings } from '../../formats/settings'
import { tunedStation } from '../../formats/station/tuning'
import { alignCapture } from '../alignment'
import type { OpenCapture } from '../captures'
import { withSubject } from '../files/explain'
import { withCapture } from '../files/read'
import { keyOf } from './cache'
import { compareWithStation, mistuned, startOf } from './provenance'
import { type SignalSource, withSignal } from './signal'

/** An analysis whose parts have been checked against each other. Its notices grow as it runs. */
export interface Analysis extends TrackPlan {
  capture: OpenCapture
  station: Station
  settings: Settings
  source: SignalSource
  /** The stretches in which a tone is followed. */
  frames: Windows
  /** The satellite, if there is an orbit. */
  view?: (timeS: number) => Look
  shape: TrackShape
  /** The estimator's own time on all threads, without reading or filtering. It grows too. */
  workMs: number
}

/** Every request of the app prepares its analysis anew, and only the first need look into the capture. */
const scoutings = memoize((_key: string): { found?: Scouting } => ({}))

/** Refuses here, before any output, whatever could not be analysed. */
export function prepareAnalysis(
  stored: OpenCapture,
  given: Station,
  asked: Settings,
  demands: Pick<TrackRequest, 'fastestDriftHzPerS' | 'leastParts'> = {},
): Analysis {
  const station = tunedStation(stored.summary, given, asked.tunedHz)
  const elsewhere = mistuned(stored, station)
  const settings = { ...asked, exclusions: [...asked.exclusions, ...elsewhere.spansS] }
  const estimator = estimatorById(settings.estimator)
  const { capture, station: aligned } = alignCapture(stored, station)
  const manifold = manifoldOf(aligned, settings)
  const options = { sources: settings.sources, weighting: settings.weighting }
  const objection = objectionTo(estimator, manifold, options)
  if (objection) throw new DiagnosticError(objection)
  const { layout, summary } = capture
  const notices: Notice[] = [
    ...summary.warnings.map((text): Notice => ({ code: 'capture-file', text })),
    ...withSubject(summary.paths[0], () => compareWithStation(summary, given, settings)),
    ...elsewhere.warnings,
    ...unsolvedWarnings(station),
  ]
  const { orbit } = settings
  const startMs = startOf(summary, settings)
  const view = orbit && viewFrom(station, orbit, startMs)
  if (orbit && startMs !== undefined) notices.push(...staleWarnings(orbit, startMs))
  const isLine = manifold.geometry().rank === 1 && !estimator.usesLoops
  if (isLine && !manifold.sector) notices.push({ code: 'cone-only', station: station.name })

  const request = {
    ...settings,
    manifold,
    estimator,
    options,
    isGuided: !!view && settings.sources === 1,
    ...demands,
  }
  const plan = withSubject(summary.paths.join(', '), () =>
    withCapture(layout, (samples) =>
      planTrack(samples, request, (search, frameS) => {
        const known = scoutings(keyOf(capture.identity, search, frameS, settings.spanS))
        known.found ??= withSignal({ ...search, layout }, (signal) => scout(signal, frameS, settings.spanS))
        return known.found
      }),
    ),
  )
  const { search, detecting } = plan
  // Sound recorded directly has passed the converter's filter, and only a strong tone still folds.
  if (isRadio(station) || detecting.signal === 'tone')
    notices.push(...foldingWarnings(station.receiver, layout.sampleRateHz))
  return {
    ...plan,
    capture,
    station,
    settings,
    source: { ...search, layout },
    frames: planFrames(layout.frames / layout.sampleRateHz, search.band, search.fastestDriftHzPerS),
    view,
    shape: {
      startMs,
      isLine,
      hasOrbit: !!view,
      hasTraceVelocity: !isRadio(station),
      ...(plan.modes && { hasModes: true }),
      calibration: calibrationLabel(station),
    },
    notices: [...notices, ...plan.notices],
    workMs: 0,
  }
}
