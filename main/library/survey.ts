import { calibrationLabel, unsolvedWarnings } from '../engine/array/calibration-record'
import { manifoldOf } from '../engine/array/manifold'
import { isRadio, type Station } from '../engine/array/station'
import { DiagnosticError, type Notice } from '../engine/core/diagnostics'
import { hasHum } from '../engine/detect/survey/grid'
import { planSurvey } from '../engine/detect/survey/plan'
import { objectionTo } from '../engine/estimate'
import { ml } from '../engine/estimate/methods/ml'
import { cautionNotes } from '../engine/track/cautions'
import { createClutterTally } from '../engine/track/clutter'
import { createListing } from '../engine/track/survey/listing'
import { type SurveyRow, surveyRows } from '../engine/track/survey/row'
import type { TrackShape } from '../formats/export/track-csv'
import type { Settings } from '../formats/settings'
import { tunedStation } from '../formats/station/tuning'
import { alignCapture } from './alignment'
import { compareWithStation, mistuned, startOf } from './analysis/provenance'
import { withSignal } from './analysis/signal'
import type { OpenCapture } from './captures'
import { withSubject } from './files/explain'
import { withCapture } from './files/read'
import type { Job } from './job'
import { mapInOrder, type Pool } from './threads/pool'

export type SurveySettings = Pick<
  Settings,
  'azimuthsDeg' | 'elevationsDeg' | 'keeps' | 'startMs' | 'utcOffsetMin' | 'tunedHz'
>

export interface Survey {
  /** As tuned for this capture. */
  oscillatorHz: number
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
  const { capture, station: chosen } = alignCapture(stored, tunedStation(stored.summary, given, settings.tunedHz))
  const elsewhere = mistuned(stored, chosen)
  const { layout, summary } = capture
  const { azimuthsDeg = chosen.azimuthsDeg, elevationsDeg = chosen.elevationsDeg } = settings
  const station = { ...chosen, azimuthsDeg, elevationsDeg }
  const manifold = manifoldOf(station)
  const objection = objectionTo(ml, manifold, { sources: 'auto', weighting: 'phat' })
  if (objection) throw new DiagnosticError(objection)
  const notices: Notice[] = [
    ...summary.warnings.map((text): Notice => ({ code: 'capture-file', text })),
    ...withSubject(summary.paths[0], () => compareWithStation(summary, given, settings)),
    ...elsewhere.warnings,
    ...unsolvedWarnings(station),
  ]
  const isLine = manifold.geometry().rank === 1
  if (isLine && !manifold.sector) notices.push({ code: 'cone-only', station: station.name })
  const plan = withSubject(summary.paths.join(', '), () =>
    withCapture(layout, (samples) => planSurvey(samples, station, settings.keeps, elsewhere.spansS)),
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
    oscillatorHz: station.receiver.localOscillatorHz,
    shape: {
      startMs: startOf(summary, settings),
      isLine,
      hasOrbit: false,
      hasTraceVelocity: !isRadio(station),
      calibration: calibrationLabel(given),
    },
    notices: [...notices, ...tally.notes(), ...cautionNotes(station, rows)],
  }
}
