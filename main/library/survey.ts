import type { Station } from '../engine/array/station'
import type { Notice } from '../engine/core/diagnostics'
import { hasHum } from '../engine/detect/survey/grid'
import { planSurvey } from '../engine/detect/survey/plan'
import { ml } from '../engine/estimate/methods/ml'
import { cautionNotes } from '../engine/track/cautions'
import { createClutterTally } from '../engine/track/clutter'
import { createListing } from '../engine/track/survey/listing'
import { type SurveyRow, surveyRows } from '../engine/track/survey/row'
import type { TrackShape } from '../formats/export/track-csv'
import type { Settings } from '../formats/settings'
import { withSignal } from './analysis/signal'
import type { OpenCapture } from './captures'
import { withSubject } from './files/explain'
import { withCapture } from './files/read'
import type { Job } from './job'
import { type SceneSettings, sceneOf } from './scene'
import { mapInOrder, type Pool } from './threads/pool'

export type SurveySettings = SceneSettings & Pick<Settings, 'keeps'>

export interface Survey {
  /** As tuned for this capture. */
  station: Station
  rows: SurveyRow[]
  shape: TrackShape
  notices: Notice[]
}

/** Lists every signal in a capture's whole recorded band. */
export async function surveyCapture(
  stored: OpenCapture,
  given: Station,
  settings: SurveySettings,
  pool: Pool,
  job: Job = {},
): Promise<Survey> {
  const scene = sceneOf(stored, given, settings, ml, { sources: 'auto', weighting: 'phat' })
  const { manifold, shape, notices } = scene
  const { layout, summary } = scene.capture
  // Threads are given a station and not a manifold, so it carries the sector.
  const { azimuthsDeg = given.azimuthsDeg, elevationsDeg = given.elevationsDeg } = settings
  const station = { ...manifold.station, azimuthsDeg, elevationsDeg }
  const plan = withSubject(summary.paths.join(', '), () =>
    withCapture(layout, (samples) => planSurvey(samples, station, settings.keeps, scene.mistunedSpansS)),
  )
  if (!withSignal({ ...plan.search, layout }, (signal) => hasHum(signal, plan)))
    plan.search.removes = plan.search.removes.filter((kind) => kind !== 'hum')

  const [listing, tally] = [createListing(plan, manifold), createClutterTally()]
  const tasks = Array.from({ length: plan.blocks }, (_, block) => ({ layout, plan, station, block }))
  for await (const { detections, clutter } of mapInOrder(pool, 'survey', tasks, job, 'Surveying')) {
    listing.add(detections)
    tally.add(clutter)
  }
  const rows = surveyRows(listing.signals(), plan, manifold)
  return {
    rows,
    station: scene.station,
    shape,
    notices: [...notices, ...tally.notes(), ...cautionNotes(station, rows)],
  }
}
