import * as z from 'zod'
import { searchBand } from '../../engine/signal/plan'
import { LIMITS } from '../../engine/simulate/limits'
import { MOST_CHANNELS } from '../../formats/capture/layout'
import { stationSchema } from '../../formats/station/schema'
import { sketchRows, trackRows } from '../../library/analysis/analyze'
import { dragBasisOf } from '../../library/analysis/drag-basis'
import { glimpseRows } from '../../library/analysis/glimpse'
import { refractionFor } from '../../library/analysis/refraction'
import { yieldToEvents } from '../../library/job'
import { wordNotices } from '../../wording'
import { base64, baselinePhases, closeUp, levelsAt, listen } from '../inspection'
import { channelSpectra, stationShades, stripBearings, stripLevels } from '../picture'
import { method } from './method'
import { analysisSchema, oneCapture, openAllowed, prepareAllowed } from './params'

const viewSchema = z
  .strictObject({
    fromS: z.number().min(0),
    toS: z.number().positive().max(1e8),
    band: z.tuple([z.number(), z.number()]),
    columns: z.int().min(1).max(4096),
    rows: z.int().min(1).max(2048),
    frameScale: z
      .number()
      .min(1 / 16)
      .max(16)
      .optional(),
  })
  .refine(({ fromS, toS, band }) => fromS < toS && band[0] < band[1], 'its span and its band must each ascend')

const inputsSchema = z.strictObject({
  channels: z.array(z.int().min(1)).min(1).max(MOST_CHANNELS),
  iq: z.boolean(),
  isQFirst: z.boolean().optional(),
})

const stripSchema = oneCapture.extend({
  view: viewSchema,
  strip: z
    .strictObject({ from: z.int().min(0), to: z.int().max(4096), isThorough: z.boolean().optional() })
    .refine(({ from, to }) => from < to, 'it must have a column'),
})

const lookingSchema = z.strictObject({ spanS: z.tuple([z.number(), z.number()]), cursor: z.int().min(0) })

/** The layer's content is fitted to the track, if absent. */
export const refractedSchema = z.strictObject({
  contentTecu: z.number().min(LIMITS.contentTecu[0]).max(LIMITS.contentTecu[1]).optional(),
})

export const REPLAY_METHODS = {
  /** Rows arrive as updates. */
  analyze: method(analysisSchema, async (request, call) => {
    // A drag queues requests faster than they are answered. This drops those that are already cancelled.
    await yieldToEvents(call)
    const analysis = prepareAllowed(request, call)
    call.update({ windows: analysis.windows })
    for await (const rows of trackRows(analysis, call.context, call)) call.update({ rows })
    const { shape, windows, notices, workMs } = analysis
    const faults = notices.flatMap((notice) => (notice.code === 'fault-found' ? notice.faults : []))
    return { ...shape, windows, ...wordNotices(notices, call.context.door), faults, workMs }
  }),

  /** A few rows of a pass, to show until `analyze` gives them all. They are no part of the track. */
  glimpse: method(analysisSchema, async (request, call) => {
    await yieldToEvents(call)
    const analysis = prepareAllowed(request, call)
    // It reports no progress, which would only run to its end and start again.
    const rows = await glimpseRows(analysis, call.context, { signal: call.signal })
    return { ...analysis.shape, windows: analysis.windows, rows }
  }),

  /** The rows of a sample of the windows. */
  sketch: method(analysisSchema.extend(lookingSchema.shape), (request, call) =>
    sketchRows(prepareAllowed(request, call), call.context, request.spanS, request.cursor),
  ),

  /** What a client needs to move a finished track's rows itself as a cable delay changes. */
  dragBasis: method(analysisSchema.extend({ looking: lookingSchema.optional() }), (request, call) =>
    dragBasisOf(prepareAllowed(request, call), call.context, request.looking),
  ),

  /** What a layer does to the orbit's prediction, for drawing. */
  refraction: method(analysisSchema.extend(refractedSchema.shape), ({ contentTecu, ...request }, call) =>
    refractionFor(prepareAllowed(request, call), contentTecu, call.context, call),
  ),

  /** The widest band that this station can search in this capture, in audio frequencies. */
  stationBand: method(analysisSchema.omit({ settings: true }), (request, call) =>
    searchBand(request.station.receiver, openAllowed(request, call).layout.sampleRateHz),
  ),

  spectrogram: method(analysisSchema.extend({ view: viewSchema }), (request, call) =>
    stationShades(openAllowed(request, call), request.station, request.view, call.context.pool, call),
  ),

  /** Some columns of the spectrogram of any channels, as 16-bit levels. It needs no station. */
  pictureLevels: method(stripSchema.extend({ inputs: inputsSchema }), async (request, call) =>
    base64(await stripLevels(openAllowed(request, call), request.inputs, request, call.context.pool)),
  ),

  /** Where each cell of some columns comes from, packed. */
  pictureBearings: method(stripSchema.extend({ station: stationSchema }), async (request, call) =>
    base64(await stripBearings(openAllowed(request, call), request.station, request, call.context.pool, call)),
  ),

  /** Each channel's spectrum over a view of one column, in dB from full scale, highest frequency first. */
  spectra: method(oneCapture.extend({ inputs: inputsSchema, view: viewSchema }), (request, call) =>
    channelSpectra(openAllowed(request, call), request.inputs, request.view),
  ),

  baselinePhases: method(analysisSchema, (request, call) =>
    baselinePhases(prepareAllowed(request, call), call.context, call),
  ),

  closeUp: method(analysisSchema.extend({ index: z.int().min(0) }), (request, call) =>
    closeUp(prepareAllowed(request, call), request.index, call.context),
  ),

  levels: method(oneCapture.extend({ timeS: z.number() }), (request, call) =>
    levelsAt(openAllowed(request, call), request.timeS),
  ),

  listen: method(
    oneCapture.extend({
      channel: z.int(),
      timeS: z.number(),
      frames: z
        .int()
        .min(1)
        .max(2 ** 20),
    }),
    (request, call) => listen(openAllowed(request, call), request.channel, request.timeS, request.frames),
  ),
}
