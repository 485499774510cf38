import { isRadio, type Station } from '../../engine/array/station'
import { DiagnosticError } from '../../engine/core/diagnostics'
import { memoize } from '../../engine/core/memoize'
import type { Windows } from '../../engine/core/windows'
import { planFrames } from '../../engine/detect/follow/frames'
import { type Scouting, scout } from '../../engine/detect/scout'
import { estimatorById } from '../../engine/estimate'
import type { Capture } from '../../engine/signal/capture'
import type { Look } from '../../engine/sky/orbit'
import { staleWarnings, viewFrom } from '../../engine/sky/prediction'
import { foldingWarnings } from '../../engine/track/folding'
import { planTrack, type TrackPlan, type TrackRequest } from '../../engine/track/plan'
import type { TrackShape } from '../../formats/export/track-csv'
import type { Settings } from '../../formats/settings'
import type { OpenCapture } from '../captures'
import { withSubject } from '../files/explain'
import { withCapture } from '../files/read'
import { sceneOf } from '../scene'
import { keyOf } from './cache'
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

export interface Preparing extends Partial<Pick<TrackRequest, 'estimator' | 'fastestDriftHzPerS' | 'leastParts'>> {
  /** Hears, while the capture is still being scouted, what the analysis will likely be. */
  onGuess?(guess: Analysis): void
}

/** Refuses here, before any output, whatever could not be analysed. A script's own estimator replaces the settings'. */
export function prepareAnalysis(
  stored: OpenCapture,
  given: Station,
  asked: Settings,
  { estimator: own, onGuess, ...demands }: Preparing = {},
): Analysis {
  const estimator = own ?? estimatorById(asked.estimator)
  const options = { sources: asked.sources, weighting: asked.weighting }
  const { capture, station, manifold, mistunedSpansS, shape, notices } = sceneOf(
    stored,
    given,
    asked,
    estimator,
    options,
  )
  const settings = { ...asked, exclusions: [...asked.exclusions, ...mistunedSpansS] }
  const { layout, summary } = capture
  const { orbit } = settings
  const view = orbit && viewFrom(station, orbit, shape.startMs)
  if (orbit && shape.startMs !== undefined) notices.push(...staleWarnings(orbit, shape.startMs))

  const request = {
    ...settings,
    manifold,
    estimator,
    options,
    isGuided: !!view && settings.sources === 1,
    ...demands,
  }
  function analysisOf(plan: TrackPlan): Analysis {
    const { search, detecting } = plan
    // Sound recorded directly has passed the converter's filter, and only a strong tone still folds.
    const mayFold = isRadio(station) || detecting.signal === 'tone'
    return {
      ...plan,
      capture,
      station,
      settings,
      source: { ...search, layout },
      frames: planFrames(layout.frames / layout.sampleRateHz, search.band, search.fastestDriftHzPerS),
      view,
      shape: { ...shape, hasOrbit: !!view, ...(plan.modes && { hasModes: true }) },
      notices: [
        ...notices,
        ...(mayFold ? foldingWarnings(station.receiver, layout.sampleRateHz) : []),
        ...plan.notices,
      ],
      workMs: 0,
    }
  }
  function guessFrom(samples: Capture, scouting: Scouting): void {
    try {
      onGuess?.(analysisOf(planTrack(samples, request, () => scouting)))
    } catch (error) {
      // Only the real plan may be refused.
      if (!(error instanceof DiagnosticError)) throw error
    }
  }
  const plan = withSubject(summary.paths.join(', '), () =>
    withCapture(layout, (samples) =>
      planTrack(samples, request, (search, frameS) => {
        const known = scoutings(keyOf(capture.identity, search, frameS, settings.spanS))
        known.found ??= withSignal({ ...search, layout }, (signal) =>
          scout(signal, frameS, settings.spanS, onGuess && ((guess) => guessFrom(samples, guess))),
        )
        return known.found
      }),
    ),
  )
  return analysisOf(plan)
}
