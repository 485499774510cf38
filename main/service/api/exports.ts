import { join } from 'node:path'
import * as z from 'zod'
import { COLOURINGS } from '../../../plots/picture/colours'
import { rawSchema } from '../../formats/capture/raw-format'
import { TRACK_FORMATS } from '../../formats/export'
import { rowsToDraw } from '../../formats/export/thin'
import { settingsSchema } from '../../formats/settings'
import { stationSchema } from '../../formats/station/schema'
import { pathSchema, workspaceSchema } from '../../formats/workspace'
import { trackRows } from '../../library/analysis/analyze'
import { startOf } from '../../library/analysis/provenance'
import { refractionFor } from '../../library/analysis/refraction'
import { type Extras, exportTrack, trackFigure } from '../../library/exports'
import { requireExtension, writeAtomically } from '../../library/files/write'
import { runBatch } from '../batch/batch'
import { writeExcerpt } from '../excerpt'
import { figureBand } from '../figure-band'
import { type Call, method } from './method'
import { analysisSchema, onePath, openAllowed, prepareAllowed } from './params'
import { refractedSchema } from './replay'
import { surveySettingsSchema } from './survey'

const span = z.tuple([z.number(), z.number()])
const exportSchema = analysisSchema.extend({
  notes: workspaceSchema.shape.notes,
  overlays: z.array(settingsSchema).max(20),
  span: span.optional(),
  /** Adds the bearing spectrogram and the signals to a figure or report: of a band, or else of all that was recorded. */
  spectrogram: z
    .strictObject({
      band: span.refine(([lowHz, highHz]) => lowHz < highHz, 'it must ascend').optional(),
      colouring: z.enum(COLOURINGS).optional(),
      /** Where the list's settings are not the track's. */
      survey: surveySettingsSchema.optional(),
    })
    .optional(),
  /** Adds each fixed source's mean bearing to a map. */
  hasMean: z.boolean().optional(),
  /** Draws the orbit through a layer, in a figure or report. */
  refracted: refractedSchema.optional(),
})

async function extrasOf(
  { notes, overlays, span, spectrogram, hasMean, refracted, ...request }: z.output<typeof exportSchema>,
  call: Call,
): Promise<Extras> {
  const others = []
  for (const settings of overlays) {
    others.push({
      estimator: settings.estimator,
      ...(await rowsToDraw(trackRows(prepareAllowed({ ...request, settings }, call), call.context, call), span)),
    })
  }
  const band =
    spectrogram && (await figureBand(prepareAllowed(request, call), { ...spectrogram, span }, call.context, call))
  const refraction =
    refracted && (await refractionFor(prepareAllowed(request, call), refracted.contentTecu, call.context, call))
  return { notes, span, overlays: others, hasMean, refraction, ...band }
}

export const EXPORT_METHODS = {
  exportTrack: method(exportSchema.extend(onePath.shape), async (request, call) => {
    const analysis = prepareAllowed(request, call)
    await exportTrack(
      analysis,
      trackRows(analysis, call.context, call),
      call.access.check(request.path),
      call.context.door,
      await extrasOf(request, call),
      call,
    )
  }),

  /** As SVG, for the page to turn into pixels. */
  trackFigure: method(exportSchema, async (request, call) => {
    const analysis = prepareAllowed(request, call)
    return trackFigure(analysis, trackRows(analysis, call.context, call), await extrasOf(request, call))
  }),

  savePng: method(onePath.extend({ base64: z.string().startsWith('iVBORw0KGgo') }), ({ path, base64 }, { access }) => {
    requireExtension(path, ['png'])
    return writeAtomically(access.check(path), Buffer.from(base64, 'base64'))
  }),

  exportExcerpt: method(analysisSchema.extend({ ...onePath.shape, span }), (request, call) => {
    const {
      station,
      settings,
      span: [fromS, toS],
    } = request
    const capture = openAllowed(request, call)
    // A time whose zone is only assumed stays marked as such.
    const isSettled = settings.startMs !== undefined || settings.utcOffsetMin !== undefined
    const startMs = isSettled ? startOf(capture.summary, settings) : undefined
    return writeExcerpt(capture, { fromS, toS, startMs, station }, call.access.check(request.path), call)
  }),

  /** The state of every capture arrives as updates. Tracks go to a folder `tracks` inside the one named. */
  runBatch: method(
    z.strictObject({
      folder: pathSchema,
      raw: rawSchema.optional(),
      format: z.enum(TRACK_FORMATS),
      station: stationSchema.optional(),
      settings: settingsSchema,
      hasIonosphere: z.boolean().optional(),
    }),
    async ({ folder: named, ...batch }, call) => {
      const input = call.access.check(named)
      const folder = call.access.check(join(input, 'tracks'))
      const warnings: string[] = []
      let reportedMs = 0
      const outcomes = await runBatch(
        { ...batch, inputs: [input], folder, check: call.access.check, warn: (text) => warnings.push(text) },
        call.context,
        call,
        (all) => {
          // A long queue of quick captures would otherwise flood the page.
          if (performance.now() - reportedMs < all.length / 2) return
          reportedMs = performance.now()
          call.update({ outcomes: all })
        },
      )
      return { outcomes, folder, input, warnings }
    },
  ),
}
