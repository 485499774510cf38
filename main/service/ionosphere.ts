import { existsSync } from 'node:fs'
import { version } from '../../package.json'
import { UserError } from '../engine/core/errors'
import { measureContent, objectionToContent, type PassSetting } from '../engine/track/ionosphere/measure'
import type { TrackRow } from '../engine/track/row'
import type { Outcome } from '../formats/batch'
import { CONTENT_FORMAT, type ContentDocument, contentCsv, contentJson, passTimeOf } from '../formats/export/ionosphere'
import { trackRows } from '../library/analysis/analyze'
import type { Context } from '../library/analysis/measurements'
import type { Analysis } from '../library/analysis/prepare'
import { withFile } from '../library/files/read'
import { protectInputs, requireExtension, writeAtomically } from '../library/files/write'
import { collect, type Job, yieldToEvents } from '../library/job'
import { wordNotices } from '../wording'
import { contentAssumptions, wordContentRefusal, wordContentWarning } from '../wording/ionosphere'

function settingOf({ station, settings: { orbit, sources, smooth }, shape: { startMs } }: Analysis): PassSetting {
  if (!orbit || startMs === undefined) throw new UserError("Measuring the ionosphere needs the satellite's orbit.")
  return { station, orbit, startMs, sources, isSmoothed: smooth }
}

/** Throws if the pass cannot tell. */
export async function measureIonosphere(analysis: Analysis, context: Context, job: Job): Promise<ContentDocument> {
  const setting = settingOf(analysis)
  const objection = objectionToContent(setting)
  if (objection) throw new UserError(wordContentRefusal(objection))
  const rows = await collect(trackRows(analysis, context, job))
  job.progress?.('Fitting a layer', 1)
  await yieldToEvents(job)
  const { content, refusal } = measureContent(rows, setting)
  const { warnings } = wordNotices(analysis.notices, context.door)
  // What the analysis warned of, such as a fault in the wiring, is often the cause.
  if (refusal) throw new UserError([wordContentRefusal(refusal), ...warnings].join(' '))
  const { name, metadata } = analysis.capture.summary
  return {
    program: `Skybearing ${version}`,
    capture: { name, simulated: metadata.isSimulated },
    station: setting.station.name,
    satellite: setting.orbit.name,
    carrierHz: setting.station.receiver.carrierHz,
    startMs: setting.startMs,
    content,
    warnings: [...warnings, ...content.warnings.map(wordContentWarning)],
    assumptions: contentAssumptions(content),
  }
}

/** For a batch, in which a pass that cannot tell is no failure: its track is still good. */
export function contentOutcome(analysis: Analysis, rows: TrackRow[]): Outcome['ionosphere'] {
  const setting = settingOf(analysis)
  const { content, refusal } = measureContent(rows, setting)
  if (refusal) return { message: wordContentRefusal(refusal) }
  const message = content.warnings.map(wordContentWarning).join(' ') || undefined
  return { passTime: passTimeOf(setting.startMs, content), tecu: content.tecu, tecuSd: content.tecuSd, message }
}

/** The format is named first. */
const HEAD_BYTES = 200

/** Refuses, before any work, a path that must not be written. Stations and tracks are JSON too. */
export function checkContentPath(path: string, { capture }: Analysis): 'json' | 'csv' {
  protectInputs(path, capture.files)
  const extension = requireExtension(path, ['json', 'csv'] as const)
  if (extension === 'json' && existsSync(path)) {
    withFile(path, ({ size, read }) => {
      if (size > 0 && !new TextDecoder().decode(read(0, HEAD_BYTES)).includes(`"${CONTENT_FORMAT}"`))
        throw new UserError(
          'it is not a measurement of the ionosphere, so one may not replace it. Choose another name.',
        )
    })
  }
  return extension
}

/** In the format of the path's extension. */
export const exportContent = (document: ContentDocument, path: string, analysis: Analysis): Promise<void> =>
  writeAtomically(path, checkContentPath(path, analysis) === 'json' ? contentJson(document) : contentCsv(document))
